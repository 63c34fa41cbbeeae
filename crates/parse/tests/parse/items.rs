//! Files of items: what is read, and what is said when nothing can be.

use coverkit_parse::{ItemOptions, decimal};
use insta::assert_snapshot;

use crate::{items, outcomes, source, vectors, with_notes};

fn read(files: &[&str]) -> String {
    outcomes(files, |file| items(file).map(|items| with_notes(vectors(&items), &items.notes)))
}

#[test]
fn mdtwnpp() {
    assert_snapshot!(read(&[
        "2  3\n 1.500 -2.250 0.000\n 4.125 5.000 6.000\n",
        "1 1\n7",
        "2 3\n1 2\n3\n4 5\n6\n",
        "2 2\n1,5 2\n3 4,25\n",
        "3 2\n1 2\n3 4\n",
        "2 3\n1 2\n4 5 6\n",
        "2 3\n1 2 3 4\n5 6\n",
        "1 2\n1 2\n3 4\n",
        "5 7\n1 2\n3 4\n",
        "2 2\n1 NaN\n3 4\n",
        "0 2\n",
        "4000000000 2\n1 2\n",
        "2 2\n1e18 1\n1e18 1\n",
        "4 2\n1.125 2.125\n3.125 4.125\n5.125 6.125\n7.125 8.1",
        "2\t2\n1\t2\n3\t4\n",
    ]));
}

#[test]
fn headers_and_labels() {
    assert_snapshot!(read(&[
        "2,6\n-1,5\n",
        "2\t6\n-1\t5\n",
        "1 2 3\n4 5 6\n",
        "5\n7\n",
        "body weight\n5\n7\n",
        "a,b\n1,2\n3,4\n",
        "a b\n1 2\n3 4\n",
        "Ann,1,2\nBob,3,4\n",
        "a,b,who\n1,2,Ann\n3,4,Bob\n",
        "id,a\n101,1\n102,3\n",
        "StudentID,name,class,a\n7,Ann,red,1\n9,Bob,blue,3\n",
        "student,a\n7,1\n9,3\n",
        ",a,b\n0,1,2\n1,3,4\n",
        "007,1\n010,3.5\n",
        "n,a\n1,5\n2,9\n3,4\n4,4\n",
        "name,2023,2024\nAnn,1,2\nBob,3,4\n",
        "shop,2023,2024\nNorth,1,2\nSouth,3,4\n",
        "shop,2024-01,2024-02\nNorth,1,2\nSouth,3,4\n",
        "shop,2020,2025\nNorth,1,2\nSouth,3,4\n",
        "shop,2024\nNorth,1\nSouth,3\n",
        "0,1,2\n0.5,1,2\n1,2.5,3\n",
        "Staff, May\nname,a\nAnn,1\nBob,3\n",
        "Exported:,2024-05-01\nBy:,me\n\nname,a,b\nAnn,1,2\nBob,3,4\n",
        "name,born,a\nAnn,2001-02-03,1\nBob,2002-03-04,3\n",
        "name,a,b,\nAnn,1,,\nBob,3,,\n",
        "name,a\nAnn,1\nBob,3\nTotal,4\n",
        "id,a\n1,1\n2,3\nTotal,4\n",
        "name,a\nAnn,1\nBob,3\n,4\n",
        "a,b\n1,2\n3,4\n4,6\n",
        "name,a,b,total\nAnn,1,2,3\nBob,3,4,7\n",
        "name,a\nAnn,1\nBob,3\nAverage,2\n",
    ]));
}

#[test]
fn numbers() {
    assert_snapshot!(read(&[
        "a;b\n1.234,5;2\n1 000;-3,25\n",
        "a,b\n\"1,234.5\",2\n1'000,\u{2212}3\n",
        "a\tb\n1\u{a0}234\t1,5E+02\n1\u{202f}000\t(3)\n",
        "a,b\n\"$1,23,456\",5%\n-$3,7.5%\n",
        "sep=;\na\n1,5\n2\n",
        "a\n\"1,5\"\n2\n",
        "a,b\n0.30000000000000004,1\n1200000.5,2\n",
        "1.000000000000000056e-01 2.500000000000000000e+03 1\n5.551115123125783e-17 1 1\n",
        "a,b\n0.3333333333333333,1\n9000000000,2\n",
        "a,b\n0.000000000001,1\n9000000000,2\n",
        "a,b\n1e-30,1\n",
        "a,b\n1e30,1\n",
        "a,b\n\"1,234\",2\n",
        "a\tb\n1,234\t2\n",
        "a;b\n1.234;2\n",
        "a\n1,5\n2,25\n",
        "1,234\n5,000\n",
        "a\n12\n1,234\n7\n",
        "a,b\n5%,1\n0.07,2\n",
    ]));
}

#[test]
fn faults() {
    assert_snapshot!(read(&[
        "name,a\n",
        "name,a\nAnn,abc\nBob,3\nCy,4\n",
        "name,a,b\nAnn,1,x\nBob,3,y\nCy,4,5\n",
        "name,a,b\nAnn,1,2\nBob,3\n",
        "name,a,b\nAnn,1\nBob,3,4\nCy,4,5\n",
        "name,a\nAnn,1,234\nBob,3,456\n",
        "name,a,b\nAnn,1,2\nBob,,4\n",
        "name,a,b\nAnn,1,NaN\nBob,3,NaN\n",
        "name,a,b\nAnn,1,2 kg\nBob,3,4 kg\n",
        "name,team\nAnn,red\nBob,blue\n",
        "a,b\n1,2\nx,4\n",
        "Ann,NaN\nBob,3\n",
        "Ann,12x\nBob,3\n",
        "1,abc\n3,4\n",
        "1,2\n3,4,5\n6,7,8\n",
        "Ann,1\nBob,3,4\nCy,5,6\n",
    ]));
}

#[test]
fn options_choose_columns_and_a_prefix() {
    let file = source("id,name,2,Weight,note\n7,Ann,1,2.5,?\n9,Bob,3,4,\n").unwrap();
    assert_snapshot!(outcomes(&["weight,id", "2", "4", "name", "height", "4,weight"], |columns| {
        let mut options = ItemOptions::default();
        options.columns = columns.split(',').map(String::from).collect();
        file.items(&options).map(|items| vectors(&items))
    }));
    let file = source("3 2\n1 2.5\n3 4\n5 6\n").unwrap();
    let mut options = ItemOptions::default();
    (options.items, options.dims) = (Some(2), Some(1));
    assert_eq!(vectors(&file.items(&options).unwrap()), "[1] 1=(1) 2=(3)");
    options.header = Some(false);
    assert_eq!(vectors(&file.items(&options).unwrap()), "[1] 1=(3) 2=(1)");
    options.items = Some(5);
    assert_snapshot!(file.items(&options).unwrap_err(), @"file: 5 items were asked for, but the file has 4; ask for 1 to 4");
}

#[test]
fn decimals_are_exact_or_refused() {
    let words = [
        "+1.50",
        "-.5",
        "12e-3",
        "1E6",
        "0e99",
        "9223372036854775807",
        "9223372036854775808",
        "1.0000000000000000001",
        "1e-19",
        "1,5",
        ".",
        "inf",
        "",
    ];
    assert_snapshot!(outcomes(&words, |word| decimal(word).map(|value| value.to_string())));
}

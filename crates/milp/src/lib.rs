//! Set covering and vector partitioning as integer programs, on microlp or HiGHS.

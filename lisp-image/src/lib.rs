//! LISP 1.5 in SDS Sigma 7 assembly.

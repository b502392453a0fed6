//! A reversible debugger for the SDS Sigma 7 that understands LISP.

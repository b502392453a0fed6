//! The SDS Sigma 7's words, opcodes, instruction times and character codes.

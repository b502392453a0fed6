//! A Meta-Symbol assembler, linker and disassembler for the SDS Sigma 7.

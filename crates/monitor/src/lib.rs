//! A batch monitor for the SDS Sigma 7: control cards, DCBs and CAL1 services.

//! The one input layer: host files to text and cards.

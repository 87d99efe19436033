//! Each form of input, in a small file of our own making.

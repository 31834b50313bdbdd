//! Lines, marks and vertices.

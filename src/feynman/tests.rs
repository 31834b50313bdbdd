//! Properties of the geometry.

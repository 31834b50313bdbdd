//! The TeX file that places a picture and sets its labels.

use kurbo::Rect;

use crate::scene::Scene;

/// The part of the page that the wrapper's picture file must show.
pub fn picture_frame(scene: &Scene) -> Rect {
    scene.frame()
}

/// The wrapper that `feyntex.sty` reads. `picture` is the picture's file name, without extension.
pub fn for_package(_scene: &Scene, _picture: &str) -> String {
    String::new()
}

/// The `.inc` file of `-inc`, which needs only standard packages. `picture` is the path to the
/// picture as LaTeX will see it, without extension.
pub fn self_contained(_scene: &Scene, _picture: &str) -> String {
    String::new()
}

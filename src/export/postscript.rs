//! EPS, and PostScript for a printer.

use kurbo::{Size, Vec2};

use super::operators::{self, Dialect};
use super::page::Page;
use crate::scene::Scene;

/// PDF's operators in PostScript.
const PROLOGUE: &str = "\
/feyntex 24 dict def feyntex begin
/q/gsave load def/Q/grestore load def/cm{6 array astore concat}bind def
/m/moveto load def/l/lineto load def/c/curveto load def/h/closepath load def
/S/stroke load def/f/fill load def/f*/eofill load def
/B{gsave fill grestore stroke}bind def/B*{gsave eofill grestore stroke}bind def
/W/clip load def/W*/eoclip load def/n/newpath load def
/w/setlinewidth load def/J/setlinecap load def/j/setlinejoin load def
/M/setmiterlimit load def/d/setdash load def/g/setgray load def/rg/setrgbcolor load def
end";

const A4: Size = Size::new(595.0, 842.0);

pub fn encapsulated(scene: &Scene, page: &Page) -> Vec<u8> {
    write(scene, page, None)
}

/// The picture stands in the middle of an A4 sheet, which grows if it must.
pub fn on_paper(scene: &Scene, page: &Page) -> Vec<u8> {
    let size = page.size_in_points().ceil();
    write(scene, page, Some(Size::new(size.width.max(A4.width), size.height.max(A4.height))))
}

fn write(scene: &Scene, page: &Page, paper: Option<Size>) -> Vec<u8> {
    let size = page.size_in_points();
    let Vec2 { x, y } = paper.map_or(Vec2::ZERO, |paper| ((paper - size).to_vec2() / 2.0).floor());
    let Size { width, height } = size;
    let (right, top) = (x + width, y + height);
    let (kind, setup) = match paper {
        None => (" EPSF-3.0", String::new()),
        Some(Size { width, height }) => (
            "",
            format!("%%BeginSetup\n<</PageSize[{width} {height}]>>setpagedevice\n%%EndSetup\n"),
        ),
    };
    // A size such as 2.54 cm is a whole number of points but for the error of its conversion.
    let whole = |length: f64| (length - 1e-6).ceil();
    let mut bytes = format!(
        "%!PS-Adobe-3.0{kind}\n%%Creator: feyntex\n%%BoundingBox: {x} {y} {} {}\n\
         %%HiResBoundingBox: {x} {y} {right:.4} {top:.4}\n%%LanguageLevel: 2\n%%Pages: 1\n\
         %%EndComments\n%%BeginProlog\n{PROLOGUE}\n%%EndProlog\n{setup}%%Page: 1 1\n\
         feyntex begin q {x} {y} translate 0 0 {width:.4} {height:.4} rectclip\n",
        whole(right),
        whole(top),
    )
    .into_bytes();
    bytes.extend(operators::content(scene, page, Dialect::PostScript).bytes);
    bytes.extend(b"Q end showpage\n%%EOF\n");
    bytes
}

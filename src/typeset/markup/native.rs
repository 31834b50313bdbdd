//! GLE's markup, set with GLE's proportions in the embedded fonts.

use kurbo::Vec2;

use super::{Markup, Piece, SCRIPT_SIZE, Script, Style};
use crate::diag::Problem;
use crate::typeset::block::Block;
use crate::typeset::latex::{self, Setter};
use crate::typeset::{Rigour, letters};

/// The baseline is the first line's. Lines begin at the left, whatever the anchor.
pub fn set(markup: &Markup, size: f64, setter: &mut Setter) -> Result<Block, Problem> {
    let skip = markup.line_skip.unwrap_or(1.0) * size;
    let gap = markup.line_gap.unwrap_or(0.1 * size);
    let (mut block, mut y, mut depth_above) = (Block::default(), 0.0, None);
    for pieces in &markup.lines {
        let mut line = Block::default();
        for (piece, style) in pieces {
            line.append(set_piece(piece, style, size, setter)?.raised(rise(style, size)));
        }
        y -= depth_above.map_or(0.0, |depth: f64| skip.max(depth + gap + line.metrics.height));
        depth_above = Some(line.metrics.depth);
        block.metrics.width = block.metrics.width.max(line.metrics.width);
        block.place(line, Vec2::new(0.0, y));
    }
    Ok(block)
}

fn rise(style: &Style, size: f64) -> f64 {
    let shifts = style.scripts.iter().enumerate().map(|(depth, script)| {
        let shift = if *script == Script::Super { 0.8 } else { -0.3 };
        shift * SCRIPT_SIZE * style.size_within(depth).at(size)
    });
    style.rise.at(size) + shifts.sum::<f64>()
}

fn set_piece(
    piece: &Piece,
    style: &Style,
    size: f64,
    setter: &mut Setter,
) -> Result<Block, Problem> {
    let own_size = style.size().at(size);
    let text_style = latex::Style::new(style.font, own_size);
    match piece {
        Piece::Letter(letter) => setter.letter(*letter, &text_style),
        Piece::Accented(base, accent) => setter.accented(*base, *accent, &text_style),
        Piece::Space => Ok(Block::space(style.font.space() * own_size)),
        Piece::Gap(width) => Ok(Block::space(width.at(size))),
        Piece::Rule(width, height) => Ok(Block::rule(width.at(size), height.at(size))),
        Piece::Tex(tex) => {
            setter.block(tex.clone(), latex::Style::new(Default::default(), own_size))
        }
        Piece::Unknown(_) if setter.rigour == Rigour::Estimate => Ok(Block::space(own_size)),
        Piece::Unknown(name) if name.starts_with("char{") => {
            Err(Problem::new(format!("feyntex has no `\\{name}` of this GLE font"))
                .hint("write the sign with `tex`, or draw it with `marker`"))
        }
        Piece::Unknown(name) => {
            let problem = Problem::new(format!("GLE's text has no command `\\{name}`"));
            let commands = letters::commands().map(|command| format!("\\{command}"));
            let otherwise =
                "for LaTeX write `\\tex{…}`; with `-inc`, any macro of the document works there";
            Err(problem.suggest(&format!("\\{name}"), commands, otherwise))
        }
    }
}

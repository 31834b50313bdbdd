//! A scratch folder to run commands in, and pictures to compare.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const FEYNTEX: &str = env!("CARGO_BIN_EXE_feyntex");

/// A file of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A whole LaTeX article that uses the package.
pub fn article(preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass{{article}}\n\\usepackage{{feyntex}}\n{preamble}\n\
         \\pagestyle{{empty}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}

/// An empty folder. It is kept, and named, if its test fails.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("feyntex-test-").tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into_owned()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// A command that runs here and finds the `feyntex` under test on its PATH.
    pub fn command(&self, program: &str) -> Command {
        let ours = Path::new(FEYNTEX).parent().unwrap().to_owned();
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&path)));
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path.unwrap()).stdin(Stdio::null());
        command.env_remove("GLE_USRLIB").env_remove("TEXINPUTS");
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        Run::of(self.command(program).args(arguments))
    }

    pub fn feyntex(&self, arguments: &[&str]) -> Run {
        self.run(FEYNTEX, arguments)
    }

    /// Runs a TeX engine once, and expects it to succeed.
    #[track_caller]
    pub fn latex(&self, engine: &str, file: &str) -> Run {
        self.run(engine, &["-interaction=nonstopmode", "-halt-on-error", file]).ok()
    }

    /// One page of a PDF, counted from 1, as poppler draws it.
    #[track_caller]
    pub fn raster(&self, pdf: &str, page: u32, dpi: u32) -> Raster {
        let (page, dpi) = (page.to_string(), dpi.to_string());
        Raster::from_ppm(
            &self.run("pdftoppm", &["-r", &dpi, "-f", &page, "-l", &page, pdf]).ok().bytes,
        )
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.disable_cleanup(true);
            eprintln!("the test's files are in {}", self.0.path().display());
        }
    }
}

/// What a command did.
pub struct Run {
    pub code: Option<i32>,
    /// Standard output.
    pub bytes: Vec<u8>,
    /// Standard output and then standard error.
    pub text: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| {
            panic!("cannot run {:?} ({error}); ci/test installs it", command.get_program())
        });
        let text =
            String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        Self { code: output.status.code(), text: text.into_owned(), bytes: output.stdout }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.text);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.text.contains(words), "expected {words:?} in:\n{}", self.text);
        self
    }

    #[track_caller]
    pub fn never_says(self, words: &str) -> Self {
        assert!(!self.text.contains(words), "did not expect {words:?} in:\n{}", self.text);
        self
    }
}

/// RGB pixels, from the top left.
#[derive(Clone, PartialEq)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Raster {
    pub fn from_ppm(bytes: &[u8]) -> Self {
        let header = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
        let line = header.lines().skip(1).find(|line| !line.starts_with('#')).unwrap();
        let size: Vec<usize> = line.split(' ').map(|side| side.parse().unwrap()).collect();
        let data = &bytes[bytes.len() - 3 * size[0] * size[1]..];
        Self { width: size[0], height: size[1], pixels: data.as_chunks().0.to_vec() }
    }

    /// White outside the picture.
    pub fn at(&self, x: isize, y: isize) -> [u8; 3] {
        let inside =
            (0..self.width as isize).contains(&x) && (0..self.height as isize).contains(&y);
        if inside { self.pixels[y as usize * self.width + x as usize] } else { [255; 3] }
    }

    /// The places of the pixels that pass `test`.
    pub fn find(&self, test: impl Fn([u8; 3]) -> bool) -> Vec<(isize, isize)> {
        let place = |index: usize| ((index % self.width) as isize, (index / self.width) as isize);
        (0..self.pixels.len()).filter(|&index| test(self.pixels[index])).map(place).collect()
    }

    /// The places of the pixels that are clearly not white.
    pub fn ink(&self) -> Vec<(isize, isize)> {
        self.find(|pixel| pixel.iter().any(|&channel| channel < 200))
    }

    /// How many pixels have a colour that the other picture has nowhere within one pixel.
    /// `shift` is where this picture's corner lies in the other.
    pub fn differences(&self, other: &Self, shift: (isize, isize)) -> usize {
        self.unmatched(other, shift) + other.unmatched(self, (-shift.0, -shift.1))
    }

    fn unmatched(&self, other: &Self, shift: (isize, isize)) -> usize {
        const SLACK: i16 = 48;
        let stands_out = |&(x, y): &(isize, isize)| {
            (0..3).any(|channel| {
                let own = i16::from(self.at(x, y)[channel]);
                let near =
                    (0..9).map(|n| other.at(x + shift.0 + n % 3 - 1, y + shift.1 + n / 3 - 1));
                let near = near.map(|pixel| i16::from(pixel[channel]));
                near.clone().all(|value| value > own + SLACK)
                    || near.clone().all(|value| value < own - SLACK)
            })
        };
        self.ink().into_iter().filter(stands_out).count()
    }
}

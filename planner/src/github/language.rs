//! Language names, which GitHub also accepts under Linguist's aliases.

const ALIASES: &[(&str, &str)] = &[
    ("asm", "assembly"),
    ("bash", "shell"),
    ("bat", "batchfile"),
    ("batch", "batchfile"),
    ("coffee", "coffeescript"),
    ("containerfile", "dockerfile"),
    ("cpp", "c++"),
    ("csharp", "c#"),
    ("delphi", "pascal"),
    ("elisp", "emacslisp"),
    ("emacs", "emacslisp"),
    ("fsharp", "f#"),
    ("golang", "go"),
    ("ipythonnotebook", "jupyternotebook"),
    ("js", "javascript"),
    ("latex", "tex"),
    ("lisp", "commonlisp"),
    ("make", "makefile"),
    ("md", "markdown"),
    ("nasm", "assembly"),
    ("node", "javascript"),
    ("objc", "objectivec"),
    ("objc++", "objectivec++"),
    ("octave", "matlab"),
    ("pwsh", "powershell"),
    ("py", "python"),
    ("python3", "python"),
    ("rb", "ruby"),
    ("rs", "rust"),
    ("rscript", "r"),
    ("sh", "shell"),
    ("shellscript", "shell"),
    ("terraform", "hcl"),
    ("ts", "typescript"),
    ("vb.net", "visualbasic.net"),
    ("vim", "vimscript"),
    ("viml", "vimscript"),
    ("wasm", "webassembly"),
    ("yml", "yaml"),
    ("zsh", "shell"),
];

/// What all spellings of one language have in common.
pub(crate) fn key(name: &str) -> String {
    let bare = name.to_lowercase().replace([' ', '-', '_'], "");
    ALIASES.iter().find(|(alias, _)| *alias == bare).map_or(bare, |(_, name)| (*name).to_owned())
}

pub(crate) fn same(a: &str, b: &str) -> bool {
    key(a) == key(b)
}

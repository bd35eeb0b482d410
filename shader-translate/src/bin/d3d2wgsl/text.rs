//! Decodes text files, and says what one that holds no bytecode is.

/// The text in UTF-8, UTF-16 or a code page, with `\n` for every line end; `None` for binary data.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character, which is ASCII in C.
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Old editors end a file with Ctrl-Z, and resource scripts with a zero.
    let text = text.trim_end_matches(['\x1a', '\0']);
    // A stray control character, such as a terminal's colour code, leaves text what it is.
    let is_binary = text.matches(|c: char| c.is_ascii_control() && !c.is_whitespace()).count() * 50 > text.len()
        || text.is_empty() && bytes.starts_with(&[0])
        || text.matches(char::REPLACEMENT_CHARACTER).count() * 2 > text.chars().count();
    (!is_binary).then(|| text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', ""))
}

/// C without its comments, directives and `#if 0` blocks, on the same lines.
pub fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut in_comment = false;
    let mut disabled_depth = 0usize;
    for line in text.lines() {
        let start = code.len();
        in_comment = push_uncommented(&mut code, line, in_comment);
        let directive = code[start..].trim_start().strip_prefix('#').map(str::split_whitespace);
        let is_directive = directive.is_some();
        match directive.map(|mut words| (words.next().unwrap_or_default(), words.next())) {
            Some(("if", Some("0"))) => disabled_depth += 1,
            Some(("if" | "ifdef" | "ifndef", _)) if disabled_depth > 0 => disabled_depth += 1,
            Some(("else" | "elif", _)) if disabled_depth == 1 => disabled_depth = 0,
            Some(("endif", _)) => disabled_depth = disabled_depth.saturating_sub(1),
            _ => {}
        }
        if is_directive || disabled_depth > 0 {
            code.truncate(start);
        }
        code.push('\n');
    }
    code
}

/// Appends what is outside comments, and says whether a block comment is open at the end of the line.
fn push_uncommented(code: &mut String, line: &str, mut in_comment: bool) -> bool {
    let (mut characters, start) = (line.chars().peekable(), code.len());
    while let Some(character) = characters.next() {
        match (in_comment, character, characters.peek()) {
            (false, '/', Some('/')) => break,
            // No line of C opens with a semicolon, and a comment of assembly may hold a `/*`.
            (false, ';', _) if code[start..].trim().is_empty() => break,
            (false, '/', Some('*')) | (true, '*', Some('/')) => {
                characters.next();
                code.push(' ');
                in_comment = !in_comment;
            }
            (false, ..) => code.push(character),
            (true, ..) => {}
        }
    }
    in_comment
}

/// The version statement that assembly opens with. An effect's source can hold one further down.
fn profile(code: &str) -> Option<&str> {
    code.lines().find_map(|line| line.split(';').next()?.split_whitespace().next()).filter(|word| is_profile(word))
}

/// Whether `code`, which has no comments, is assembly of shader model 1 to 3.
pub fn is_assembly(code: &str) -> bool {
    profile(code).is_some_and(|profile| profile.as_bytes()[3] <= b'3')
}

/// What a text without bytecode is, and what to do about it. `code` has no comments.
pub fn describe(text: &str, code: &str) -> String {
    let mut words = code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    if text.trim().is_empty() {
        "the file is empty; compile the shader again, for example with `fxc /T ps_3_0 /Fo OUT IN.hlsl`".into()
    } else if text.starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, not the shader itself; run `git lfs pull`".into()
    } else if let Some(profile) = profile(code) {
        format!(
            "this is {profile} assembly text, and only models 1 to 3 can be assembled; compile its source with \
             `fxc /Fo` in place of `/Fc`"
        )
    } else if words.any(is_hlsl_word) {
        "this is HLSL source, not bytecode; compile it first, for example with `fxc /T ps_3_0 /E main /Fo OUT IN`"
            .into()
    } else {
        "this is text with no array of bytecode; give a compiled shader or effect, or a header from `fxc /Fh`".into()
    }
}

/// Whether `word` is a version statement, such as `ps_2_0` or `vs.1.1`.
fn is_profile(word: &str) -> bool {
    matches!(
        word.to_ascii_lowercase().as_bytes(),
        [b'v' | b'p' | b'g', b's', b'_' | b'.', b'1'..=b'5', b'_' | b'.', ..]
    )
}

/// Whether `word` is one that hardly any HLSL source does without.
fn is_hlsl_word(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'x');
    matches!(stem, "float" | "half" | "cbuffer" | "technique" | "sampler" | "sampler2D" | "Texture2D")
        || word.starts_with("SV_")
}

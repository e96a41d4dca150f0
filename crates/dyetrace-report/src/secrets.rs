//! Masks the secrets that are written out in a line of code, so that a report can be shared.

use std::sync::LazyLock;

use regex::Regex;

const SECRET_WORD: &str = "(?i-u:password|passwd|passphrase|pwd|pass|secret|token|credentials?|authorization|auth|(?:api|access|private|secret|signing|encryption|master)[_-]?key|dsn)";
const LITERAL: &str = r#"[bruBRU]?(?:"{3}(.+?)(?:"{3}|$)|'{3}(.+?)(?:'{3}|$)|"((?:[^"\\]|\\.)+)"|'((?:[^'\\]|\\.)+)'|`([^`$]+)`)"#;

/// Whatever a group matches is a secret.
static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let patterns = [
        // password = "…", "token": "…", apiKey: string = "…", setPassword("…"), env.TOKEN || "…"
        format!(r#"{SECRET_WORD}[0-9]*(?:["'`]\]?\)?)?(?: *: *[A-Za-z.]+| +string| +be)?[ \t]*(?::=|[=!]=*|:|\|\||\?\?| or | be |\.equals\(|\()[ \t]*{LITERAL}"#),
        // getenv("API_KEY", "…"), header("Authorization", "…")
        format!(r#"["'][A-Za-z0-9_.-]*{SECRET_WORD}["'], *{LITERAL}"#),
        // auth=("me", "…")
        format!(r#"(?i-u:auth) *[=:]? *[(\[][^,()]+, *{LITERAL}"#),
        // In an address, a connection string or a header.
        r#"://[^/:@ "'`]*:([^/@ "'`{}$]+)@"#.to_owned(),
        format!(r#"[?&;"' -][A-Za-z_]*(?:{SECRET_WORD}|key)=([A-Za-z0-9_+/~-]{{4,}})[&;"'`]"#),
        r"(?:Bearer|Basic|Token) +([A-Za-z0-9_.+/=~-]{12,})".to_owned(),
        // The forms that issuers give their keys, and JSON Web Tokens.
        r"(?:^|[^A-Za-z0-9])((?:AKIA|ASIA)[A-Z0-9]{16}|(?:[sr]k_(?:live|test)_|sk-|gh[pousr]_|github_pat_|glpat-|xox[abprs]-|AIza|SG\.|eyJ)[A-Za-z0-9_.-]{16,})".to_owned(),
    ];
    patterns.iter().map(|pattern| Regex::new(pattern).expect("the pattern is valid")).collect()
});

static LONG_RUN: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("[A-Za-z0-9+/]{24,}").expect("the pattern is valid"));

/// Keys change between letters and digits often, and names and paths seldom.
fn looks_random(run: &str) -> bool {
    let changes =
        run.as_bytes().windows(2).filter(|two| two[0].is_ascii_digit() != two[1].is_ascii_digit());
    changes.count() >= 6
}

/// Each character of a secret becomes `*`, so columns stay where they are.
pub(crate) fn mask_secrets(line: &str) -> String {
    let mut is_secret = vec![false; line.len()];
    for captures in PATTERNS.iter().flat_map(|pattern| pattern.captures_iter(line)) {
        let groups = captures.iter().skip(1).flatten();
        // In `"password: " + x + "…"`, what lies between two literals is code.
        let is_code =
            |text: &str| text.starts_with([' ', ',', ')']) && text.ends_with([' ', '(', '[', ',']);
        groups
            .filter(|group| !is_code(group.as_str()))
            .for_each(|group| is_secret[group.range()].fill(true));
    }
    for run in LONG_RUN.find_iter(line).filter(|run| looks_random(run.as_str())) {
        is_secret[run.range()].fill(true);
    }
    line.char_indices().map(|(at, c)| if is_secret[at] { '*' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_is_masked_and_nothing_else() {
        for (template, secret) in [
            ("DB_PASSWORD = 'SECRET'", "é \\' x"),
            ("post(url, json={\"apiKey\": \"SECRET\", \"to\": to})", "hunter2"),
            ("const token: string = `SECRET`;", "hunter2"),
            ("password = \"\"\"SECRET\"\"\"", "hunter2"),
            ("user.setPassword(\"SECRET\");", "hunter2"),
            ("key = os.getenv('API_KEY', 'SECRET')", "hunter2"),
            ("post(url, auth=('me', 'SECRET'))", "hunter2"),
            ("connect('postgres://app:SECRET@db/main')", "hunter2"),
            ("get('https://example.org/?access_token=SECRET&q=' + q)", "hunter2"),
            ("send(['Bearer SECRET'])", "abcdefghijklmnop"),
            ("client('SECRET')", "sk_test_aaaaaaaaaaaaaaaaaaaa"),
            ("# was SECRET", "0a1b2c3d4e5f60718293a4b5c6d7e8f9"),
        ] {
            let stars = "*".repeat(secret.chars().count());
            assert_eq!(
                mask_secrets(&template.replace("SECRET", secret)),
                template.replace("SECRET", &stars)
            );
        }
    }

    #[test]
    fn code_about_secrets_is_left_alone() {
        for line in [
            "log.info(\"password: \" + password + \" for \" + name)",
            "log.info('token: %s', form['token'])",
            "print(f'token={token}', password=given)",
            "print('password=', password, 'of', name)",
            "import \"github.com/aws/aws-sdk-go-v2/service/s3\"",
        ] {
            assert_eq!(mask_secrets(line), line);
        }
    }
}

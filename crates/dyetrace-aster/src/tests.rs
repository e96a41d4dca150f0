//! The front end on each form of the language, and on input that is no program.

use dyetrace_ir::{DiagnosticKind, Module, into_ssa};

const FORMS: [&str; 3] = [
    r#"
Define Guest with
  mail: @pii(L2, email) Text,
  tags: Map Text to Text.

To invite with guest: Guest, tries: Int, produce Result. It performs io with Http and Sql:
  // Nothing is sent twice.
  If !(tries == 0) && guest != null:
    Return Err("again").
  Let reply = Http.post("https://a.test", {
    to: guest.mail,
    tries
  }).
  Match reply:
    Case Ok(id):
      Return Ok(id).
    Case Err(why):
      Return Err(why + "\n").
"#,
    r#"
This module is hotel.desk.
Use Http as Web.
Define a Mood as one of Calm, Cross.
Define a Stay with @Range(min: 1, max: 9) nights: Int and rooms: list of Text and note: Text?.

To invite of T with a: T and stay: maybe Stay, produce Result of Text and Mood with IO. It performs io [Http]:
  Let twice be function with n: Int, produce Int:
    Return *(n, 2).
  If >=(twice(2), -(4)),:
    Return ok of Stay with nights = 1 and rooms = [], note = none.
  Otherwise,:
    Start job as async Web.get("/rooms").
    Wait for job.
  workflow:
    step book depends on ["pay"]:
      Return ok of (x: Int) => x.
    compensate:
      Return err of Cross.
    retry:
      max attempts: 2.
    timeout: 5 seconds.
  .
"#,
    r#"
Module hotel.rates.
type Nights as Int.
Define Rate has code required, nights as Nights between 1 and 30, price.

@entry Rule invite given a, match, produce:
  Let long be a is at least 7
  and not match is equal to 0.
  If long
    Return Rate with code set to "W" and nights set to a integer divided by 7, price set to 1.5.
  if a modulo 2 equals to 0 then return apply half to a plus 1
  else return if match over 3 then "many" else "few".
"#,
];

fn lower(text: &str) -> (Module, Vec<(DiagnosticKind, String)>) {
    let (mut module, diagnostics) = crate::lower_file(text);
    module.functions.iter_mut().for_each(into_ssa);
    (module, diagnostics.into_iter().map(|each| (each.kind, each.message)).collect())
}

fn function_names(module: &Module) -> Vec<&str> {
    module.functions.iter().filter_map(|function| Some(function.name?.as_str())).collect()
}

#[test]
fn each_form_is_read_whatever_its_line_ends() {
    for form in FORMS {
        for text in [form.to_owned(), format!("\u{feff}{}", form.replace('\n', "\r\n"))] {
            let (module, diagnostics) = lower(&text);
            assert_eq!(diagnostics, [], "{form}");
            assert_eq!(function_names(&module)[0], "invite");
            assert_eq!(module.functions.raw[1].parameters.len(), 2);
        }
    }
}

#[test]
fn an_error_costs_only_its_statement_or_declaration() {
    let text =
        "Rule a given x:\n  Let y be ).\n  Return x.\nRule 7:\n  Return 1.\nRule c:\n  Return 2.";
    let (module, diagnostics) = lower(text);
    let messages: Vec<&str> = diagnostics.iter().map(|each| each.1.as_str()).collect();
    assert_eq!(messages, ["expected an expression, found `)`", "expected a name, found `7`"]);
    assert_eq!(function_names(&module), ["a", "c"]);
}

#[test]
fn another_lexicon_gets_one_diagnostic_that_says_so() {
    for (text, lexicon) in [
        ("// A note\nDieses Modul ist hotel.\n", "the German"),
        ("模块 旅馆。\n", "the Chinese"),
        ("मॉड्यूल होटल।\n", "another"),
    ] {
        let message =
            format!("written in {lexicon} lexicon of Aster; only the English one is read");
        assert_eq!(lower(text).1, [(DiagnosticKind::Unreadable, message)]);
    }
}

#[test]
fn deep_nesting_is_a_limit() {
    let in_expressions = [
        "(",
        "[",
        "{a: ",
        "f(",
        "not ",
        "-",
        "!",
        "+(",
        "ok of ",
        "await ",
        "apply f to ",
        "if ",
        "(x) => ",
        "A with b = ",
        "function with x: Return ",
    ];
    let starts = in_expressions.map(|part| ("Rule f:\n  Return ", part)).into_iter().chain([
        ("Rule f:\n  ", "If x: "),
        ("Rule f given x as ", "list of "),
        ("Rule f:\n  Match x:\n    When ", "Ok("),
    ]);
    for (start, part) in starts {
        let diagnostics = lower(&format!("{start}{}", part.repeat(20_000))).1;
        assert_eq!(diagnostics[0].0, DiagnosticKind::Limit, "{part}");
    }
}

#[test]
fn long_chains_are_not_nesting() {
    for part in [" + x", ".x", "(x)", " and x"] {
        assert_eq!(lower(&format!("Rule f given x:\n  Return x{}.", part.repeat(5_000))).1, []);
    }
    let arms = "  Else if x:\n    Return 1.\n".repeat(2_000);
    assert_eq!(lower(&format!("Rule f given x:\n  If x:\n    Return 0.\n{arms}")).1, []);
    assert_eq!(
        lower("type A as list of A.\ntype B as B.\nRule f given a as A, b as B: Return a.").1,
        []
    );
}

#[test]
fn damaged_programs_give_diagnostics_within_the_text() {
    let mut reported = 0;
    for form in FORMS {
        for cut in 0..form.len() {
            let (before, after) = (&form[..cut], &form[cut + 1..]);
            let damaged =
                ["", "\n", "\"", "é", "(", "@", ":", "."].map(|c| [before, c, after].concat());
            for text in damaged.iter().map(String::as_str).chain([before, after]) {
                let (mut module, diagnostics) = crate::lower_file(text);
                module.functions.iter_mut().for_each(into_ssa);
                for span in diagnostics.iter().filter_map(|each| each.span) {
                    assert!(text.get(span.start as usize..span.end as usize).is_some(), "{text}");
                    reported += 1;
                }
            }
        }
    }
    assert!(reported > 1_000);
}

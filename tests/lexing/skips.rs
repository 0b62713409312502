//! Skips with actions.

use grammar::{ErrorKind, grammar};

#[derive(Default)]
struct Log(Vec<String>);

grammar! {
    impl Log;
    type Error = &'static str;

    skip r"\s+";
    skip r"#[a-z]*" => |text, span| self.0.push(format!("{text}@{}", span.start));
    skip "#!" => |_| return Err("no shouting");
    token NAME: () = r"[a-z]+" => |text| self.0.push(text.into());
    token AUTO = () if |at| at.gap().contains('#');
    layout NEWLINE INDENT DEDENT;

    pub(self) all { line* }
    line { words NEWLINE, words ":" NEWLINE INDENT line+ DEDENT }
    words { NAME, "(" NAME ("," | AUTO) NAME ")" => self.0.push("pair".into()) }
}

/// What the actions do under `recover_`, which is what they do by the other ways in.
fn log(text: &str) -> String {
    let [mut parsed, mut recovered, mut finished] = <[Log; 3]>::default();
    _ = recovered.recover_all(text);
    if parsed.parse_all(text).is_ok() {
        assert_eq!(parsed.0, recovered.0);
    }
    let mut parser = finished.all_parser();
    for character in text.chars() {
        parser.feed(&character.to_string());
        parser.status();
    }
    _ = finished.finish_all_recovering(&parser);
    assert_eq!(finished.0, recovered.0);
    recovered.0.join(" ")
}

#[test]
fn the_action_runs_once_just_before_the_next_token_or_at_the_end() {
    crate::ways_in::check(
        log,
        &[
            ("#x #y", "#x@0 #y@3"),
            ("#x\na #y\n#z\nb #w", "#x@0 a #y@5 #z@8 b #w@13"),
            ("a:#x\n b#y\nc", "a #x@2 b #y@7 c"),
            ("(a #x b) #y", "a #x@3 b pair #y@9"),
            ("(a, #x ) #y\nb", "a #x@4 pair #y@9 b"),
            ("a #x $ #y\nb", "a #x@2 #y@7 b"),
        ],
    );
}

#[test]
fn the_action_may_fail() {
    let error = Log::default().parse_all("a #!\nb").unwrap_err();
    assert_eq!((error.kind(), error.span()), (&ErrorKind::Action("no shouting"), 2..4));
    assert_eq!(Log::default().parse_all("a\n#!").unwrap_err().span(), 2..4);
    let recovered = Log::default().recover_all("a #!\nb )");
    assert_eq!(recovered.errors.iter().map(|error| error.span()).collect::<Vec<_>>(), [2..4, 7..8]);
}

#[test]
fn every_comment_is_heard_once_whatever_recovery_does() {
    for seed in grammar_testkit::cases(400) {
        let rng = &mut grammar_testkit::Rng::new(seed);
        let fragments = ["a ", "#c ", "#c\n", "\n", "\n ", ":", "(", ",", ")", "$"];
        let text: String = (0..rng.below(20)).map(|_| rng.pick(&fragments)).collect();
        let mut log = Log::default();
        if log.recover_all(&text).value.is_some() {
            log.0.retain(|entry| entry.starts_with('#'));
            let comments = text.match_indices('#').map(|(at, _)| format!("#c@{at}"));
            assert_eq!(log.0, comments.collect::<Vec<_>>(), "{text:?}");
        }
    }
}

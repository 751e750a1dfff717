use super::*;

const TABLE: &str = "id,title,note,excerpt,url,folder,tags\n\
    7,Kit,\"try “it”, café\nsoon\",see github.com/x/y,https://github.com/acme/kit,Unsorted,\"cli, to read\"\n";
const FROM_TABLE: &str = "acme/kit [cli|to read] try “it”, café\nsoon";

fn read(file: impl AsRef<[u8]>) -> Result<Import, Unreadable> {
    Import::read(file.as_ref(), &Sites::new("https://git.example", Some("https://github.com/some/star")))
}

/// Each item as `subject [tags] note`.
fn items(file: impl AsRef<[u8]>) -> Vec<String> {
    let describe = |(subject, item): (Subject, Item)| {
        let subject = match subject {
            Subject::Id(id) => format!("#{id}"),
            Subject::Name(name) => name.to_string(),
        };
        let tags: Vec<_> = item.tags.iter().map(Tag::as_str).collect();
        let note = item.note.map(String::from).unwrap_or_default();
        format!("{subject} [{}] {note}", tags.join("|")).trim_end().to_owned()
    };
    read(file).unwrap().items.into_iter().map(describe).collect()
}

fn skipped(file: &str) -> Vec<(Reason, Vec<usize>)> {
    read(file).unwrap().skipped.by_reason().map(|(reason, tally)| (reason, tally.lines.clone())).collect()
}

#[test]
fn astral_gives_githubs_id_and_not_its_own() {
    let row = r#"{"id":9,"repo_id":42,"notes":"try it","tags":[{"id":1,"name":"cli"}]}"#;
    let other = r#"{"id":8,"repo_id":43,"notes":null,"tags":[{"name":"web"}]}"#;
    assert_eq!(items(format!(r#"{{"1":{row},"0":{other}}}"#)), ["#42 [cli] try it", "#43 [web]"]);
    assert_eq!(items(format!("[{row}]")), ["#42 [cli] try it"]);
    assert_eq!(
        items(format!("// mine\n```json\n{}\n```\n", row.replace("42", "42.0"))),
        ["#42 [cli] try it"]
    );
    assert!(items("[]").is_empty());
}

#[test]
fn a_dump_of_the_api_is_read_however_its_pages_were_joined() {
    let bare = r#"{"id":1,"full_name":"a/one","stargazers_count":5,"owner":{"id":77,"url":"x"}}"#;
    let dated = r#"{"starred_at":"2024-05-01T10:00:00Z",
        "repo":{"id":2,"full_name":"a/two","html_url":"https://github.com/a/two"}}"#;
    for file in [
        format!("[{bare},{dated}]"),
        format!("[{bare}][{dated}]"),
        format!("[[{bare}],[{dated}]]"),
        format!("{bare}\n{dated}\n"),
    ] {
        let import = read(&file).unwrap();
        let records: Vec<_> = import.records().map(|star| (star.id, star.starred_at.is_some())).collect();
        assert_eq!(records, [(1, false), (2, true)], "{file}");
    }
}

#[test]
fn a_private_or_partial_record_starts_no_library() {
    let import = read(
        r#"[{"id":1,"full_name":"a/b","stargazers_count":1,"private":true,"note":"x"},{"id":2,"full_name":"a/c"}]"#,
    )
    .unwrap();
    assert_eq!(import.records().count(), 0);
    assert_eq!(import.items[&Subject::Id(1)].reason_to_skip(), Some(Reason::Private));
}

#[test]
fn stars_manager_gives_only_what_the_user_wrote() {
    let row = r#"{"id":42,"full_name":"acme/kit","custom_tags":TAGS,"custom_category":"Tools",
        "custom_description":"try it","ai_tags":["guess"],"ai_summary":"guess"}"#;
    let rest = r#""aiConfigs":[{"id":1,"url":"github.com/no/no","apiKey":"SECRET"}],
        "discoveryRepos":[{"id":5,"full_name":"not/starred"}]"#;
    for file in [
        format!(r#"{{"data":{{"repositories":[{}],{rest}}}}}"#, row.replace("TAGS", r#"["cli"]"#)),
        format!(r#"{{{rest},"repositories":[{}]}}"#, row.replace("TAGS", r#""[\"cli\"]""#)),
    ] {
        assert_eq!(items(&file), ["#42 [Tools|cli] try it"]);
        assert!(!format!("{:?}{:?}", read(&file), read(&file[..file.len() - 9])).contains("SECRET"));
    }
}

#[test]
fn our_own_export_gives_what_waits_too() {
    let file = r#"{"items":[{"id":1,"full_name":"a/new","former_names":["a/old"],"tags":["a, b"],"note":null}],
        "groups":[{"name":"x","items":["a/new"]}],
        "waiting":[{"id":2,"full_name":null,"note":"n"},{"id":null,"full_name":"A/b","tags":["t"]}]}"#;
    assert_eq!(items(file), ["#1 [a, b]", "#2 [] n", "a/b [t]"]);
    let names = &read(file).unwrap().items[&Subject::Id(1)].names;
    assert_eq!(names.iter().map(RepoName::as_str).collect::<Vec<_>>(), ["a/old", "a/new"]);
}

#[test]
fn odd_json_costs_only_itself() {
    let file = r#"[{"Repo_ID":"1","notes":"half \ud83d"},
        {"id":5,"url":"https://github.com/a/b","tags":[2024]},
        7, {"what":1}]"#;
    assert_eq!(items(file), ["#1 [] half ���", "a/b [2024]"]);
    assert_eq!(skipped(file), [(Reason::NoRepository, vec![3])]);
}

#[test]
fn a_markdown_list_gives_the_first_link_of_each_item() {
    let file = "[![Awesome](x)](https://github.com/sindresorhus/awesome)\n\
        > Made by [starred](https://github.com/maguowei/starred).\n\
        - [Rust](#rust)\n## Rust\n\
        - [kit](https://github.com/acme/kit) - Like [saw](https://github.com/acme/saw)\n\
        * [Acme/Kit](https://github.com/Acme/Kit) - \n";
    assert_eq!(items(file), ["acme/kit []"]);
    assert_eq!(skipped(file), []);
}

#[test]
fn bookmarks_give_tags_notes_and_the_users_own_folders() {
    let file = "<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<H1>Bookmarks</H1><DL><p>\n\
        <DT><H3 PERSONAL_TOOLBAR_FOLDER=\"true\">Lesezeichenleiste</H3><DL><p>\n\
        <DT><H3>R&amp;D</H3><DD>About the folder\n<DL><p>\n\
        <DT><A HREF=\"https://github.com/a/one\" TAGS=\"cli,to read\">One</A>\n<DD>1 &lt; 2\nstill\n</DL><p>\n\
        <dt><a href=\"place:sort=8\">Recent</a><dt><a href='https://github.com/a/two#readme'>Two</a>\n\
        <DD><blockquote>see <a href=\"https://github.com/x/y\">this</a></blockquote></DL></DL>";
    assert_eq!(items(file), ["a/one [R&D|cli|to read] 1 < 2\nstill", "a/two [] see this"]);
    assert_eq!(skipped(file), [(Reason::NoRepository, vec![10])]);
}

#[test]
fn linkding_and_safari_have_ways_of_their_own() {
    let linkding = "<DL><p>\n\r<DT><A HREF=\"https://github.com/a/b\" TAGS=\"x,linkding:bookmarks.archived\">B</A>\n\r\
        <DD>The page's words[linkding-notes]one\ntwo[/linkding-notes]\n\r</DL><p>";
    assert_eq!(items(linkding), ["a/b [x] one\ntwo"]);
    let safari = "<HTML><DT><H3 FOLDED>Favoris</H3><DL><DT><H3 FOLDED>Outils</H3>\
        <DL><DT><A HREF=\"https://github.com/a/b\">B</A></DL></DL></HTML>";
    assert_eq!(items(safari), ["a/b [Outils]"]);
}

#[test]
fn html_is_decoded_as_it_declares() {
    let file = b"<META CONTENT=\"text/html; charset=windows-1251\"><DT><A HREF=\"github.com/a/b\" TAGS=\"\xE4\xE0\">";
    assert_eq!(items(file), ["a/b [да]"]);
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let with_delimiter =
        |delimiter: &str| TABLE.replace(", ", "\0").replace(',', delimiter).replace('\0', ", ");
    for file in [
        TABLE.as_bytes().to_vec(),
        format!("\u{FEFF}{}", TABLE.replace('\n', "\r\n")).into(),
        TABLE.replace('\n', "\r").into(),
        utf_16(&format!("\u{FEFF}{}", with_delimiter("\t"))),
        utf_16(TABLE),
        encoding_rs::WINDOWS_1252.encode(TABLE).0.into(),
        format!("sep=;\n{}", with_delimiter(";")).into(),
        format!("Links, 2026\nNotes,,,\n\n{TABLE},,,,,,\n\n").into(),
        TABLE.replace("note,", " NOTE ,").replace("url", "Wo").replace("see github.com/x/y", "").into(),
    ] {
        assert_eq!(items(&file), [FROM_TABLE], "{}", String::from_utf8_lossy(&file));
        assert_eq!(read(&file).unwrap().skipped.count(), 0);
    }
}

#[test]
fn a_table_gives_folders_as_tags_and_drops_the_guard_against_formulas() {
    let file = "full_name,folder,note,tags\na/b,Dev/Rust,'- first,x|y\nA/B,,second\n";
    assert_eq!(items(file), ["a/b [Dev|Rust|x|y] - first\n\nsecond"]);
}

#[test]
fn a_list_of_addresses_gives_each_repository_once() {
    let file = "# mine\nhttps://github.com/acme/kit/issues/3\n\ngit@github.com:Acme/Kit.git\nbob/saw\n\
        https://gitlab.com/a/b\nhttps://github.com/topics/cli\nhttps://git.example/in/house\n";
    assert_eq!(items(file), ["acme/kit []", "bob/saw []", "in/house []"]);
    assert_eq!(skipped(file), [(Reason::OtherSite, vec![6]), (Reason::NoRepository, vec![7])]);
    assert_eq!(read(file).unwrap().warnings, []);
}

#[test]
fn headings_are_told_from_entries() {
    assert_eq!(items("a/b,a note,tag\nc/d,b note,tag\n"), ["a/b []", "c/d []"]);
    assert_eq!(items("Pros/Cons,url,note\nfast,a/b,one"), ["a/b [] one"]);
    assert_eq!(items("area,project,note\nci/cd,a/b,one"), ["a/b [] one"]);
}

#[test]
fn in_our_own_export_a_comma_is_part_of_a_tag() {
    assert_eq!(items("full_name,tags,health_reason\na/b,\"x, y|z\","), ["a/b [x, y|z]"]);
}

#[test]
fn what_was_guessed_or_left_out_is_said() {
    let warnings = |file: &[u8]| read(file).unwrap().warnings;
    assert_eq!(warnings(b"url,note\na/b,caf\xE9"), [Warning::GuessedEncoding { line: 2 }]);
    assert_eq!(warnings(b"url,Notiz\na/b,gut"), [Warning::OnlyAddresses]);
    assert_eq!(warnings(b"a/b,good\n"), [Warning::OnlyAddresses]);
    assert_eq!(warnings(b"a/b,a note,tag\nc/d,b note,tag\n"), [Warning::OnlyAddresses]);
    assert_eq!(warnings(b"area,thing,note\nci/cd,a/b,one"), [Warning::GuessedColumn { column: 1 }]);
    let unheaded = b"repo;stars;why;tags\na/b;5;it is quick;x\nc/d;many more;;y";
    assert_eq!(warnings(unheaded), [Warning::UnreadColumn { column: 3 }]);
    assert_eq!(warnings(b"repo,title,note,tags\na/b,A tool,,x"), []);
    assert_eq!(warnings(b"- [b](https://github.com/a/b)\n  - Note: mine"), [Warning::MarksInMarkdown]);
    let why = crate::stars::library::BadTag::Control;
    assert_eq!(warnings(b"url,tags\na/b,\x07|\x07|ok"), [Warning::BadTags { count: 2, line: 2, why }]);
}

#[test]
fn a_broken_file_is_refused_with_its_cause_and_line() {
    for (file, error) in [
        (&b" \n"[..], Unreadable::Empty),
        (b"PK\x03\x04", Unreadable::Packed),
        (b"a/b\nxy\0", Unreadable::NotText { line: 2 }),
        (b"[\n{\"id\":", Unreadable::JsonCutShort { line: 2 }),
        (b"url,note\na/b,\xEF\xF0\xE8\xE2\xE5\xF2", Unreadable::NotText { line: 2 }),
        (b"# mine\n[\n{id}]", Unreadable::BadJson { line: 3, column: 2 }),
        (b"url,note\n\na/b,\"open\na/c,x\n", Unreadable::OpenQuote { line: 3 }),
        (b"url,note\na/b,\"open\na/c,\"x\"\n", Unreadable::OpenQuote { line: 2 }),
        (b"url,note,tags\na/b,one, two,x\n", Unreadable::WideRow { line: 2 }),
        (b"{\"name\":\"package\"}", Unreadable::NoRepository),
        (b"Dear diary", Unreadable::NoRepository),
    ] {
        assert_eq!(read(file), Err(error), "{}", String::from_utf8_lossy(file));
    }
}

#[test]
fn deep_nesting_is_not_followed() {
    let file = format!("{}\"a/b\"{}", "[".repeat(100_000), "]".repeat(100_000));
    assert!(read(file).is_ok_and(|import| import.items.is_empty()));
}

#[test]
fn an_id_from_another_host_is_not_taken_for_one_of_the_librarys() {
    let by_id = || Ok(vec![Subject::Id(7)]);
    let by_name = || Ok(vec![Subject::Name(RepoName::parse("a/b").unwrap())]);
    for (library, page, origin, expected) in [
        ("api.example", Some("https://git.example/some/star"), "git.example", by_id()),
        ("git.example", None, "git.example", by_id()),
        ("git.example", None, "github.com", by_name()),
        ("git.example", None, "other.example", Err(Unreadable::OtherSite)),
        ("github.com", None, "git.example", Err(Unreadable::OtherSite)),
        ("github.com", None, "localhost:8099", by_id()),
        ("127.0.0.1:8099", None, "git.example", by_id()),
        ("127.0.0.1:8099", Some("https://git.example/some/star"), "github.com", by_name()),
    ] {
        let sites = Sites::new(&format!("https://{library}"), page);
        let entry = r#""id": 7, "full_name": "a/b", "note": "x""#;
        let with_address = format!(r#"[{{{entry}, "html_url": "https://{origin}/a/b"}}]"#);
        let export = format!(r#"{{"waiting": [{{{entry}}}], "host": "{origin}"}}"#);
        let backed_up = Waiting {
            id: Some(7),
            full_name: RepoName::parse("a/b").ok(),
            former_names: Vec::new(),
            note: Some("x".into()),
            tags: Vec::new(),
        };
        for import in [
            Import::read(with_address.as_bytes(), &sites),
            Import::read(export.as_bytes(), &sites),
            Import::of_library(vec![backed_up], Some(origin), &sites),
        ] {
            let subjects = import.map(|import| import.items.into_keys().collect::<Vec<_>>());
            assert_eq!(subjects, expected, "from {origin} into {library}");
        }
    }
}

#[test]
fn a_home_page_does_not_say_where_a_repository_is() {
    let import =
        read(r#"{"id": 7, "full_name": "a/b", "url": "https://home.example/docs/start", "note": "x"}"#);
    assert!(import.unwrap().items.contains_key(&Subject::Id(7)));
}

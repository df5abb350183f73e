//! Reads a `.lesson` file.

use ss7lab_view::school::{Block, Goal, HAND, Lesson, Question, Reply, Task};
use ss7lab_view::{Options, Verdict};

pub(crate) fn cells(line: &str) -> Vec<&str> {
    line.split('|').map(str::trim).collect()
}

/// `card` is the text of the lesson's card, in which a `select` task finds its line.
pub(crate) fn parse(id: &str, text: &str, card: &str) -> Result<Lesson, String> {
    let mut lesson = Lesson { id: id.into(), card: card.into(), ..Lesson::default() };
    let mut is_open = false;
    for (number, line) in (1..).zip(text.lines()) {
        take(&mut lesson, line.trim(), is_open).map_err(|error| format!("line {number}: {error}"))?;
        is_open = !line.trim().is_empty();
    }
    Ok(lesson)
}

/// `is_open` says that no empty line has ended the last block.
fn take(lesson: &mut Lesson, line: &str, is_open: bool) -> Result<(), String> {
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    let row = || cells(rest).into_iter().map(String::from).collect();
    match (first, lesson.text.last_mut().filter(|_| is_open)) {
        ("", _) => {}
        ("@title", _) => lesson.title = rest.into(),
        ("@part", _) => lesson.part = rest.into(),
        ("@summary", _) => lesson.summary = rest.into(),
        ("@further", _) => lesson.further = rest.split_whitespace().map(Into::into).collect(),
        ("@task", _) => lesson.tasks.push(task(rest, &lesson.card)?),
        ("@ask", _) => {
            let [id, text] = cells(rest)[..] else { return Err("write `@ask ID | question`".into()) };
            lesson.questions.push(Question { id: id.into(), text: text.into(), options: Vec::new() });
        }
        ("@right" | "@wrong", _) => {
            let [text, comment] = cells(rest)[..] else { return Err(format!("write `{first} answer | comment`")) };
            let reply = Reply { text: text.into(), is_right: first == "@right", comment: comment.into() };
            lesson.questions.last_mut().ok_or("an answer must follow an `@ask`")?.options.push(reply);
        }
        _ if first.starts_with('@') => return Err(format!("unknown keyword `{first}`")),
        ("-", Some(Block::List(items))) => items.push(rest.into()),
        ("-", _) => lesson.text.push(Block::List(vec![rest.into()])),
        ("|", Some(Block::Table(rows))) => rows.push(row()),
        ("|", _) => lesson.text.push(Block::Table(vec![row()])),
        (_, Some(Block::Paragraph(text))) => *text = format!("{text} {line}"),
        _ => lesson.text.push(Block::Paragraph(line.into())),
    }
    Ok(())
}

fn task(line: &str, card: &str) -> Result<Task, String> {
    let [id, what, text, moral] = cells(line)[..] else { return Err("write `@task ID | kind | text | moral`".into()) };
    let (kind, argument) = what.split_once(' ').unwrap_or((what, ""));
    let mut options = Options::default();
    let goal = match kind {
        "watch" => Goal::Finish(Verdict::Pass),
        "play" => {
            options.roles.push(format!("{argument}={HAND}"));
            Goal::Finish(Verdict::Pass)
        }
        "set" => {
            options.settings.push(argument.into());
            Goal::Finish(Verdict::Fail)
        }
        "defect" => {
            options.defect = Some(argument.into());
            Goal::Finish(Verdict::Fail)
        }
        "select" => {
            let found = (1..).zip(card.lines()).find(|(_, line)| line.ends_with(&format!("# {argument}")));
            Goal::Select(found.ok_or(format!("no line of the card ends in `# {argument}`"))?.0)
        }
        _ => return Err(format!("unknown kind of task `{kind}`")),
    };
    Ok(Task { id: id.into(), text: text.into(), moral: moral.into(), options, goal })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_lines_into_blocks() {
        let lesson = parse("x", "one\ntwo\n\nthree\n- a\n- b\n| h | i\n| 1 | 2", "").unwrap();
        let texts = |items: [&str; 2]| items.map(String::from).to_vec();
        let expected = [
            Block::Paragraph("one two".into()),
            Block::Paragraph("three".into()),
            Block::List(texts(["a", "b"])),
            Block::Table(vec![texts(["h", "i"]), texts(["1", "2"])]),
        ];
        assert_eq!(lesson.text, expected);
    }

    #[test]
    fn an_error_names_its_line() {
        assert_eq!(parse("x", "\n@titel A", "").unwrap_err(), "line 2: unknown keyword `@titel`");
        assert_eq!(
            parse("x", "@task t | select this | a | b", "wait 1s").unwrap_err(),
            "line 1: no line of the card ends in `# this`"
        );
    }
}

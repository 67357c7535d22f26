// Checks that a gamebook reads the same in Twee and in ink as in its JSON, and prints the number of ways through.
//
//     node check.js BOOK.json BOOK.twee BOOK.ink

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { compileTwine2HTML, parseTwee, parseTwine2HTML, StoryFormat } from "extwee";
import { Compiler, CompilerOptions } from "inkjs/full";

interface Passage {
  paragraphs: string[];
  links: { label: string; to: number }[];
  verdict: { text: string } | null;
}

interface Book {
  title: string;
  passages: Passage[];
}

/** What a reader sees of one passage. */
interface Page {
  paragraphs: string[];
  labels: string[];
}

/** A reader who is at some page, and can be copied to each page that it leads to. */
interface Reader {
  page: Page;
  follow(link: number): Reader;
}

/** Both formats show a run of spaces as one. */
function spaced(text: string): string {
  return text.replace(/ +/g, " ");
}

/** Goes down every way from the passage at `index`, and returns how many there are. */
function walk(book: Book, index: number, reader: Reader): number {
  const passage = book.passages[index];
  assert.ok(passage, `there is no passage ${index}`);
  const paragraphs = [...passage.paragraphs, ...(passage.verdict ? [passage.verdict.text] : [])];
  assert.deepEqual(reader.page.paragraphs.map(spaced), paragraphs.map(spaced));
  assert.deepEqual(
    reader.page.labels.map(spaced),
    passage.links.map((link) => spaced(link.label)),
  );
  const ways = passage.links.map((link, number) => walk(book, link.to, reader.follow(number)));
  return ways.length === 0 ? 1 : ways.reduce((sum, count) => sum + count);
}

/** The text that Twine shows. It fails on anything that one of Twine's story formats would take for markup. */
function shownByTwine(source: string): string {
  const bare = source.replace(/&#\d+;/g, "x");
  assert.doesNotMatch(bare, /[[\]{}()<>|$_*/\\#~^`@&=+:%]|''|""|--|^[-!0-9]/);
  return source.replace(/&#(\d+);/g, (_, code: string) => String.fromCodePoint(Number(code)));
}

/** Reads the story as it comes out of the compiled HTML. */
function twineReader(book: Book, twee: string): Reader {
  const parsed = parseTwee(twee);
  const format = new StoryFormat();
  format.source = "<!DOCTYPE html><html><body>{{STORY_DATA}}</body></html>";
  const story = parseTwine2HTML(compileTwine2HTML(parsed, format));
  assert.equal(parsed.name, book.title);
  assert.equal(story.size(), book.passages.length);
  const at = (name: string): Reader => {
    const passage = story.getPassageByName(name);
    assert.ok(passage, `a link leads to ${name}, which is not there`);
    const links: [string, string][] = [];
    const prose = passage.text.replace(/\[\[(.*?)->(.*?)\]\]/g, (_: string, label: string, to: string) => {
      links.push([label, to]);
      return "";
    });
    const paragraphs = prose.split("\n").filter((line: string) => line !== "");
    return {
      page: { paragraphs: paragraphs.map(shownByTwine), labels: links.map(([label]) => shownByTwine(label)) },
      follow: (link) => at(links[link]?.[1] ?? ""),
    };
  };
  return at(story.start);
}

function inkReader(book: Book, ink: string): Reader {
  // The handler is given warnings and TODO notes as well as errors.
  const complaints: string[] = [];
  const options = new CompilerOptions(null, [], false, (message) => complaints.push(message));
  const story = new Compiler(ink, options).Compile();
  assert.deepEqual(complaints, []);
  assert.deepEqual(story.globalTags?.map(spaced), [spaced(`title: ${book.title}`)]);
  const read = (): Reader => {
    const lines = story.ContinueMaximally().split("\n");
    const saved = story.state.ToJson();
    return {
      page: {
        paragraphs: lines.filter((line) => line !== ""),
        labels: story.currentChoices.map((choice) => choice.text),
      },
      follow: (link) => {
        story.state.LoadJson(saved);
        story.ChooseChoiceIndex(link);
        return read();
      },
    };
  };
  return read();
}

const [json, twee, ink] = process.argv.slice(2).map((path) => readFileSync(path, "utf8"));
assert.ok(json && twee && ink, "give a book's .json, .twee and .ink files");
const book: Book = JSON.parse(json);
const ways = { twee: walk(book, 0, twineReader(book, twee)), ink: walk(book, 0, inkReader(book, ink)) };
console.log(JSON.stringify(ways));

/** A text and the name that messages give it. */
export interface Source {
  /** The path or label shown in messages. */
  readonly file: string;
  /** The decoded text. */
  readonly text: string;
}

/** The offsets `[start, end)` of a source's text. */
export interface Span {
  /** The text that the offsets index. */
  readonly source: Source;
  /** The first offset. */
  readonly start: number;
  /** One past the last offset. */
  readonly end: number;
}

/** A place as editors count it. */
export interface Position {
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in UTF-16 code units. */
  readonly column: number;
}

/** Reads the file `name`, relative to the file `from`. Gives `undefined` if there is none. */
export type ReadBeside = (name: string, from: string) => Source | undefined;

/** Turns offsets into positions. LF, CRLF and a lone CR each end a line. */
export class LineIndex {
  readonly #text: string;
  readonly #starts: number[] = [0];

  /** Indexes `text` once, in linear time. */
  constructor(text: string) {
    this.#text = text;
    for (const end of text.matchAll(/\r\n?|\n/g)) this.#starts.push(end.index + end[0].length);
  }

  /** The number of lines; the last may be empty. */
  get count(): number {
    return this.#starts.length;
  }

  /** The position of an offset. */
  position(offset: number): Position {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.#starts[low] + 1 };
  }

  /** The text of a line, without its ending. */
  line(line: number): string {
    return this.#text.slice(this.#starts[line - 1], this.#starts[line]).replace(/[\r\n]+$/, "");
  }
}

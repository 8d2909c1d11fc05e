/** The part of `process.stdout` and `process.stderr` that the command uses. */
export interface OutputStream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Characters that move the cursor, start an escape sequence or reverse the text's direction. */
const CONTROL = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** The user and password of a Redis URL, which a usage error might repeat. */
const CREDENTIALS = /(?<=rediss?:\/\/).*@|(?<=[?&]password=)[^&\s']*/gi;

const ERASE_LINE = '\r\x1b[K';

/** Spells control characters as `\u001b`, which also keeps JSON valid. */
export function printable(text: string): string {
  return text.replace(CONTROL, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** All that the command prints passes through here, so that no name from a file can control the terminal. */
export class Terminal {
  private showsLiveLine = false;

  constructor(
    private readonly stdout: OutputStream,
    private readonly stderr: OutputStream,
  ) {}

  /** Whether a line on stderr can be redrawn. */
  get isLive(): boolean {
    return this.stderr.isTTY === true;
  }

  /** Prints results, on stdout. */
  print(lines: readonly string[]): void {
    this.write(this.stdout, lines);
  }

  /** Prints a text that a model has laid out, on stdout. Its tabs are kept. */
  printText(text: string): void {
    this.write(this.stdout, text.replace(/\r?\n$/, '').split(/\r?\n/), (line) => line.replace(/[^\t]+/g, printable));
  }

  /** Prints progress, warnings and errors, on stderr. */
  note(lines: readonly string[]): void {
    this.write(
      this.stderr,
      lines.map((line) => line.replace(CREDENTIALS, '***')),
    );
  }

  /** Shows a line on stderr that lasts until the next output. It is cut to fit, as a wrapped line cannot be erased. */
  redraw(line: string): void {
    this.stderr.write(ERASE_LINE + printable(line).slice(0, (this.stderr.columns || 80) - 1));
    this.showsLiveLine = true;
  }

  private write(stream: OutputStream, lines: readonly string[], escape = printable): void {
    if (this.showsLiveLine) this.stderr.write(ERASE_LINE);
    this.showsLiveLine = false;
    stream.write(lines.map((line) => `${escape(line)}\n`).join(''));
  }
}

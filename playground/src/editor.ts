import { javascript } from '@codemirror/lang-javascript';
import { syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import type { Fault, Language } from './messages.js';
import { minizinc } from './minizinc-language.js';

/** The editor keeps the edits and the undo history of each example while another is on show. */
export class Editor {
  private readonly view: EditorView;
  private readonly drafts = new Map<string, EditorState>();
  private name = '';

  constructor(
    parent: Element,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  open(name: string, original: string, language: Language): void {
    this.drafts.set(this.name, this.view.state);
    this.name = name;
    const extensions = [
      basicSetup,
      language === 'minizinc' ? minizinc : javascript(),
      syntaxHighlighting(classHighlighter),
      lintGutter(),
      EditorView.contentAttributes.of({ 'aria-label': 'The source of the model' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    this.view.setState(this.drafts.get(name) ?? EditorState.create({ doc: original, extensions }));
  }

  /** Puts another text in place of the source, as an edit that can be undone. */
  replace(insert: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** Underlines the line of a fault, or clears the mark. */
  mark(fault?: Fault): void {
    const { state } = this.view;
    const line = fault?.line && state.doc.line(Math.min(fault.line, state.doc.lines));
    const marks = line ? [{ from: line.from, to: line.to, severity: 'error' as const, message: fault.message }] : [];
    this.view.dispatch(setDiagnostics(state, marks));
  }
}

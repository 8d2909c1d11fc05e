import { type StrategyName, strategyNames } from 'oneway';
import roster from '../examples/roster.js?raw';
import routes from '../examples/routes.js?raw';
import schedule from '../examples/schedule.js?raw';
import tournament from '../examples/tournament.mzn?raw';
import { byId, download, html, say } from './dom.js';
import { Editor } from './editor.js';
import type { Fault, Job, Language, Shifts } from './messages.js';
import { RosterBoard } from './pictures/roster-board.js';
import { short } from './pictures/scales.js';
import { Results } from './results.js';
import { Run, type RunEvent } from './run.js';

const EXAMPLES: Record<string, string> = { Roster: roster, Routes: routes, Schedule: schedule, MiniZinc: tournament };
/** The pause in typing after which the source runs. A shorter one shows more errors in half-written lines. */
const TYPING_MS = 600;

const settings = byId<HTMLFormElement>('settings');
const strategy = byId<HTMLSelectElement>('strategy');
const [chooser, seed, seconds, threads] = ['file', 'seed', 'seconds', 'threads'].map(byId<HTMLInputElement>);
const tabs = Object.keys(EXAMPLES).map((name) => html('button', {}, name));

/** The name of the example on show, or the files. */
let subject: string | File[] = 'Roster';
let run: Run | undefined;
let typing: number | undefined;

const board = new RosterBoard(start);
const results = new Results(board);
const editor = new Editor(byId('editor'), () => {
  clearTimeout(typing);
  typing = window.setTimeout(() => start(), TYPING_MS);
});

const titleOf = (own: string | File[]): string =>
  typeof own === 'string' ? own : own.map(({ name }) => name).join(', ');

function languageOf(own: string | File[]): Language {
  const isMiniZinc = typeof own === 'string' ? own === 'MiniZinc' : own.some(({ name }) => name.endsWith('.mzn'));
  return isMiniZinc ? 'minizinc' : 'javascript';
}

function showFault(fault?: Fault): void {
  say({ error: fault ? (fault.line ? `Line ${fault.line}: ` : '') + fault.message : '' });
  editor.mark(fault);
}

function finish(status: string, fault?: Fault): void {
  results.showStatus(status);
  showFault(fault);
  byId('stop').disabled = true;
}

function follow(event: RunEvent, job: Job): void {
  switch (event.type) {
    case 'built':
      board.reset(event.pins, job.previous);
      say({ about: `${short(event.variables)} variables, ${short(event.constraints)} constraints` });
      return results.showStatus(job.previous ? 're-planning' : 'searching');
    case 'progress':
      return results.showProgress(event.progress);
    case 'frame':
      return results.showFrame(event.frame);
    case 'result':
      results.showFigures(event.figures);
      return finish(event.status, event.failures ? { message: event.failures } : undefined);
    case 'fault':
      return finish('error', event.fault);
    case 'stopped':
      if (results.frame) say({ objective: short(results.frame.objective) });
      return finish('stopped');
  }
}

/** Runs the subject in place of the last run: afresh, or from the roster that is to be re-planned. */
function start(previous?: Shifts): void {
  clearTimeout(typing);
  run?.discard();
  results.begin();
  const invalid = settings.querySelector<HTMLInputElement>('input:invalid');
  if (invalid) return finish('error', { message: `${invalid.name}: ${invalid.validationMessage}` });
  const options = {
    strategy: strategy.value as StrategyName,
    seed: seed.valueAsNumber,
    timeLimit: seconds.valueAsNumber,
    threads: threads.valueAsNumber,
  };
  const input = typeof subject === 'string' ? editor.source : subject;
  const job = { input, language: languageOf(subject), options, pins: board.pins, previous };
  showFault();
  results.showStatus('building');
  byId('stop').disabled = false;
  run = new Run(job, (event) => follow(event, job));
}

function open(chosen: string | File[]): void {
  if (chosen.length === 0) return;
  subject = chosen;
  if (typeof chosen === 'string') editor.open(chosen, EXAMPLES[chosen], languageOf(chosen));
  document.body.classList.toggle('has-file', typeof chosen !== 'string');
  for (const tab of tabs) tab.ariaPressed = String(tab.textContent === chosen);
  say({ title: titleOf(chosen) });
  board.reset(new Map());
  results.clear();
  start();
}

byId('examples').append(...tabs);
for (const tab of tabs) tab.onclick = () => open(tab.textContent);
strategy.append(...strategyNames.map((name) => html('option', {}, name)));
settings.onchange = () => start();
settings.onsubmit = (event) => (event.preventDefault(), start());
byId('stop').onclick = () => run?.stop();
byId('reset').onclick = () => editor.replace(EXAMPLES[titleOf(subject)]);
byId('download').onclick = () => {
  const file = results.frame?.file;
  if (typeof file === 'string') download(`${titleOf(subject).toLowerCase().split('.')[0]}.sol`, file);
  else showFault(file);
};
byId('open').onclick = () => chooser.click();
chooser.onchange = () => {
  open(Array.from(chooser.files ?? []));
  // Choosing the same file again must count as a change.
  chooser.value = '';
};
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    // The editor would otherwise paste the file's text.
    event.stopPropagation();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') open(Array.from(event.dataTransfer.files));
  };
  addEventListener(type, listener, { capture: true });
}
open(subject);

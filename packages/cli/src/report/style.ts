import { markup } from './markup.js';

export const STYLE = markup`<style>
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5b6675; --rule: #d9dee6; --paper: #fff; --blue: #1d5fd1; --green: #16794c; --red: #c2332b; --amber: #a96a00 }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6eaf0; --faint: #9aa5b4; --rule: #343c48; --paper: #151a21; --blue: #79a9ff; --green: #5fc996; --red: #ff8a80; --amber: #e6b04a }
}
body { max-width: 56rem; margin: 0 auto; padding: 1rem 1rem 3rem; font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); overflow-wrap: anywhere }
h1 { margin-bottom: 0; font-size: 1.5rem }
h2 { margin: 2rem 0 .5rem; font-size: 1.1rem }
p { margin: .25rem 0 .75rem; color: var(--faint) }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.2rem }
dt { color: var(--faint) }
dd { margin: 0; font-weight: 600 }
summary { padding: .3rem 0; cursor: pointer }
.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .25rem .5rem; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: top }
th { color: var(--faint); font-weight: 500 }
tr > :first-child, .breaches tr > :last-child { text-align: left }
.breaches td:last-child { min-width: 16rem }
@media (max-width: 30rem) { table { font-size: .75rem } th, td { padding: .25rem } }
figure { margin: 0 1rem 3rem 0 }
figcaption { margin-bottom: .75rem }
svg text { font-size: 12px; fill: var(--faint) }
.key { margin-right: 1rem; font-size: .9rem; white-space: nowrap }
.key::before { content: "● " }
.objective { color: var(--blue) }
.bound, .variable { color: var(--green) }
.violation, .hard.broken { color: var(--red) }
.soft.broken { color: var(--amber) }
.invariant, .hard, .soft { color: var(--faint) }
.chart { display: block; width: 100%; height: 180px }
.chart, .chart svg { overflow: visible }
.chart line { stroke: var(--rule) }
.chart path { fill: none; stroke: currentColor; stroke-width: 2; vector-effect: non-scaling-stroke }
.chart .bound { stroke-dasharray: 6 4 }
.map { display: block; width: 100%; max-height: 85vh }
.map g { color: hsl(var(--hue) 70% 42%); fill: currentColor }
@media (prefers-color-scheme: dark) { .map g { color: hsl(var(--hue) 70% 65%) } }
.map path { fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linejoin: round; vector-effect: non-scaling-stroke }
.map .stem { opacity: .25 }
.map g:hover path { stroke-width: 3; opacity: 1 }
.map .missed { fill: var(--paper); stroke: var(--red); stroke-width: 2 }
.map rect { fill: var(--ink); stroke: var(--paper); stroke-width: 2 }
.gantt { --hue: 0; --tint: 65%; display: grid; grid-template-columns: fit-content(28%) 1fr; gap: 3px .6rem; align-items: center; margin-right: 1rem; font-size: 12px; white-space: nowrap }
.gantt > [title] { overflow: hidden; text-overflow: ellipsis }
.gantt small, .times { color: var(--faint); font-size: inherit }
.lane, .times { position: relative; height: 22px }
.lane { background: color-mix(in srgb, var(--rule) 35%, var(--paper)) }
.lane.tall { height: 64px; margin-top: 8px }
.lane > *, .times span { position: absolute }
.lane b { height: 100%; min-width: 1px; display: flex; flex-wrap: wrap; overflow: hidden; background: hsl(var(--hue) var(--tint) 70%); box-shadow: inset -1px 0 #0005; color: #111; font: 11px/22px system-ui, sans-serif }
.lane b:hover { outline: 2px solid var(--ink); z-index: 1 }
.lane b::before { content: ""; width: 2px; height: 100% }
.lane span { white-space: pre }
.lane i { top: 9px; height: 4px; background: var(--faint) }
.lane svg { width: 100%; height: 100%; pointer-events: none }
.lane .load { fill: var(--blue); opacity: .7 }
.lane .overload { bottom: -3px; height: 6px; fill: var(--red) }
.lane hr { width: 100%; margin: 0; border: 0; border-top: 1px dashed var(--ink) }
.times span { transform: translateX(-50%) }
.times span::before { content: ""; position: absolute; left: 50%; top: -3px; height: 5px; border-left: 1px solid }
.graph path { fill: none; stroke: var(--faint); opacity: .45 }
.graph rect { fill: color-mix(in srgb, currentColor 10%, var(--paper)); stroke: currentColor }
.graph .soft rect { stroke-dasharray: 4 3 }
.graph text { fill: var(--ink) }
</style>`;

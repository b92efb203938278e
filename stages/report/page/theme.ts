export const INK = '#1c2733';
export const MUTED = '#55626f';
const GREY = '#8b96a1';
export const RULE = '#e1e6ea';

// Okabe and Ito's colours, which the colour-blind can tell apart, and then four of Tol's.
export const BLUE = '#0072b2';
export const ORANGE = '#e69f00';
export const RED = '#d55e00';
const PALETTE = [BLUE, ORANGE, '#009e73', '#cc79a7', '#56b4e9', RED, '#f0e442', '#332288', '#999933', '#882255', GREY];

export const colourAt = (index: number): string => PALETTE[index % PALETTE.length];

/** A fan's bands, from the widest in. */
export const SHADES = ['#e2eef6', '#b7d6e9', '#7db5d7'];

export const FONT = 'Helvetica, Arial, Liberation Sans, sans-serif';

export const STYLE = `
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { margin: 0 auto; max-width: 1060px; padding: 24px 16px 48px; background: #fff; color: ${INK};
  font: 15px/1.45 ${FONT}; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.8em }
h2 { margin: 1.8em 0 .5em; padding-top: .6em; border-top: 2px solid ${INK}; font-size: 1.3em; break-after: avoid }
section:first-of-type h2 { margin-top: .7em }
h3 { margin: 0 0 .3em; font-size: 1em; break-after: avoid }
p, ul { margin: .5em 0; break-inside: avoid }
section > p { break-after: avoid }
section > h3 { margin-top: 1.2em }
ul { padding-left: 1.2em }
header p, figcaption, .small { color: ${MUTED}; font-size: .87em }
header p { margin: .2em 0 }
nav { display: flex; flex-wrap: wrap; gap: .1em 1.1em; font-size: .87em }
a { color: ${BLUE} }
.lead { font-size: 1.15em }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5em, 1fr)); gap: .6em; margin: .8em 0 .4em }
.tile { padding: .6em .8em; background: #f2f6f9; border-radius: 4px; break-inside: avoid }
.tile data { font-size: 1.55em; font-weight: bold }
.tile p { margin: .1em 0 0 }
.error { white-space: nowrap; color: ${MUTED} }
.warnings { margin: .8em 0; padding: .6em .9em .2em; border-left: 4px solid ${ORANGE}; background: #fdf6e6; font-size: .93em }
.grid { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 2.6em; align-items: start }
.grid.brief { grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); column-gap: 1.6em }
.grid > .wide, .grid > .prose { grid-column: 1 / -1 }
.columns { columns: 17em; column-gap: 2.6em }
.columns figure { margin: 0; padding: .5em 0 }
figure { margin: .9em 0; break-inside: avoid }
section > figure.long { break-inside: auto }
figcaption { margin-top: .3em }
.source { font-style: italic; display: inline-block }
svg { display: block; width: 100%; max-width: 520px; height: auto }
.mark-rect { shape-rendering: crispEdges }
.legend { display: flex; flex-wrap: wrap; gap: 0 1em; font-size: .87em }
.legend i { display: inline-block; width: .9em; height: .9em; margin-right: .35em; vertical-align: -.1em }
.legend i.line, .legend i.dashes { width: 1.4em; height: 3px; vertical-align: .25em }
.legend i.dashes { height: 2px; border: solid transparent; border-width: 0 .55em; box-shadow: inset 1em 0 #fff }
.legend i.dot { border-radius: 50% }
table { width: 100%; border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums }
th, td { padding: .25em 0 .25em .8em; border-bottom: 1px solid ${RULE}; text-align: right; vertical-align: top }
td { white-space: nowrap }
tr { break-inside: avoid }
th { font-weight: normal }
thead th { border-color: ${GREY}; color: ${MUTED}; vertical-align: bottom; overflow-wrap: break-word }
th:first-child { padding-left: 0; text-align: left }
.prose td, .prose th { text-align: left; white-space: normal }
.prose th:first-child { width: 28% }
@media screen and (max-width: 760px) {
  .grid { display: block }
  td { white-space: normal }
  .narrow td { overflow-wrap: normal }
  .wide thead { display: none }
  .wide tr { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: .2em .6em; padding: .4em 0;
    border-bottom: 1px solid ${RULE} }
  .wide th, .wide td { padding: 0; border: 0; text-align: left; white-space: normal }
  .wide td { align-self: end }
  .wide th { grid-column: 1 / -1; font-weight: bold }
  .wide td:empty { display: none }
  .wide td::before { content: attr(data-label); display: block; color: ${MUTED}; font-size: .85em }
  .prose th:first-child { width: 38% }
  .prose.long th:first-child { width: 50% }
}
@media screen and (max-width: 490px) { .tile:last-child:nth-child(odd) { grid-column: 1 / -1 } }
@page { margin: 12mm 14mm 14mm; @bottom-right { content: counter(page) " of " counter(pages); font: 9px ${FONT}; color: ${MUTED} } }
@media print {
  body { padding: 0; font-size: 11px }
  nav { display: none }
  .grid > figure { margin: .5em 0 }
  .grid.brief { grid-template-columns: repeat(2, minmax(0, 1fr)) }
  figcaption { break-before: avoid }
}
`;

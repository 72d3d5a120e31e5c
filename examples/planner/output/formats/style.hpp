#pragma once

#include <string_view>

namespace planner {

/// The report's style sheet. Blue and orange stay apart for every common kind of colour blindness.
inline constexpr std::string_view style_sheet = R"css(
:root {
  --ink: #1c2530; --quiet: #5a6675; --line: #dfe4ea; --paper: #fff; --desk: #f3f5f7;
  --chosen: #2166ac; --classical: #8793a1; --mean: #3d9a72; --tail: #d9601a;
  print-color-adjust: exact; -webkit-print-color-adjust: exact; -webkit-text-size-adjust: 100%;
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--desk); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif;
}
main { max-width: 1120px; margin: 0 auto; padding: 28px 20px; }
h1 { margin: 0 0 4px; font-size: 28px; line-height: 1.2; }
h2 { margin: 0 0 4px; font-size: 17px; }
p { margin: 6px 0; }
header p, section > p, footer { color: var(--quiet); }
section > p, footer { font-size: 13.5px; }
footer { margin-top: 16px; }

.cards, .sections { gap: 16px; margin: 16px 0 0; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(210px, 100%), 1fr)); }
.card { display: grid; grid-row: span 3; grid-template-rows: subgrid; gap: 0; }
.sections { display: flex; flex-wrap: wrap; }
/* Two to a row, unless their tables need more room. */
.sections > section { flex: 1 1 40%; max-width: 100%; }
.card, section {
  padding: 16px 20px; background: var(--paper); border: 1px solid var(--line); border-radius: 10px;
}
.sections > .wide { flex-basis: 100%; }
.card dt, .card dd { margin: 0; color: var(--quiet); font-size: 13.5px; }
.card .figure { color: var(--ink); font-size: 28px; font-weight: 650; line-height: 1.3; }
.warnings { margin-top: 16px; background: #fff8ec; border-color: #efd5a2; }
ul { margin: 6px 0 0; padding-left: 20px; font-size: 13.5px; }

.scroll { margin-top: 8px; max-height: 460px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 0 5px 14px; text-align: right; overflow-wrap: normal; }
td { white-space: nowrap; }
tr > :first-child { padding-left: 0; min-width: 8em; text-align: left; overflow-wrap: anywhere; }
thead th {
  position: sticky; top: 0; background: var(--paper); box-shadow: inset 0 -1px var(--classical);
  color: var(--quiet); font-size: 12.5px; font-weight: 600; vertical-align: bottom;
}
tbody th { font-weight: 400; }
tbody tr + tr { border-top: 1px solid var(--line); }
tbody td:nth-child(2) { font-weight: 650; }
tbody tr.detail { border-top: 0; color: var(--quiet); font-size: .9em; }
tbody .detail > :nth-child(n) { padding-top: 0; font-weight: 400; }
tbody .detail > :first-child { padding-left: 12px; }
thead th + th { width: 10%; }
@media (min-width: 521px) { thead th + th { min-width: 5em; } }
td.gauge { min-width: 56px; }
.wide td.gauge { width: 20%; }
.gauge div { height: 8px; border-radius: 4px; background: var(--desk); }
.gauge i { display: block; height: 100%; border-radius: 4px; background: var(--chosen); }

figure { margin: 10px 0 0; color: var(--quiet); font-size: 12px; }
.plot { height: 292px; margin: 8px 16px 24px 0; }
.low .plot { height: 112px; }
.panels { display: grid; gap: 0 20px; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); }
.tall .plot { height: 420px; }
.across { text-align: center; }
.up { color: var(--ink); }
svg { overflow: visible; }
svg text { fill: var(--quiet); font-size: 11px; }
svg .label { fill: var(--ink); stroke: var(--paper); stroke-width: 3px; paint-order: stroke; }
.grid { stroke: var(--line); }
.axis { stroke: var(--classical); }
.rule { stroke: var(--ink); stroke-dasharray: 3 3; }
.chosen { --mark: var(--chosen); }
.classical { --mark: var(--classical); }
.mean_demand { --mark: var(--mean); }
.delivered { --mark: #8856a7; }
.promise, .sale { --mark: var(--ink); }
polyline.promise { stroke-width: 1px; stroke-dasharray: 4 4; }
.range { --mark: #d5e4f3; }
.tail { --mark: var(--tail); }
.frontier { --mark: #8db4dc; }
.band { --mark: #fcebdf; }
rect, circle, polygon { fill: var(--mark); }
rect.tail { stroke: var(--tail); }
circle { stroke: var(--paper); }
circle.sale { r: 2.2px; stroke: none; }
circle.sold { r: 4.5px; }
circle.large { r: 7px; stroke-width: 2px; }
polyline {
  fill: none; stroke: var(--mark); stroke-width: 2px; stroke-linejoin: round; vector-effect: non-scaling-stroke;
}
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-top: 8px; font-size: 12.5px; }
.legend i {
  display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 50%; background: var(--mark);
}

@media (max-width: 860px) { .sections > section { flex-basis: 100%; } }
@media screen and (max-width: 520px) {
  main { padding: 16px 10px; }
  h1, .card .figure { font-size: 22px; }
  .cards, .sections { gap: 10px; }
  .card, section { padding: 12px; }
  table { font-size: 13px; }
  th, td { padding-left: 9px; }
  .gauge { display: none; }
}
@media print {
  body { background: none; font-size: 12px; }
  main { padding: 0; }
  .cards { grid-template-columns: none; grid-auto-flow: column; }
  .sections { flex-flow: column; }
  .sections > section:nth-child(n) { flex: none; }
  section, tr { break-inside: avoid; }
  section.long { break-inside: auto; order: 1; border: 0; padding: 0; }
  .scroll { max-height: none; overflow: visible; }
  table { font-size: 11px; }
  th, td { padding-block: 2px; }
  thead th { position: static; }
}
)css";

}  // namespace planner

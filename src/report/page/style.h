#pragma once

#include <string_view>

namespace exsa {

/// The blue and the vermilion stay apart for readers who are colour-blind.
inline constexpr std::string_view kStyleSheet = R"(
:root { --blue: #0072b2; --vermilion: #d55e00; --ink: #1a1a1a; --grey: #666; }
body { max-width: 960px; margin: 32px auto; padding: 0 20px; background: #fff; color: var(--ink);
  font: 13px/1.45 Helvetica, Arial, sans-serif; print-color-adjust: exact; }
h1 { margin: 0; font-size: 24px; overflow-wrap: anywhere; }
header p { margin: 2px 0 0; color: var(--grey); font-size: 14px; }
main { display: flex; flex-wrap: wrap; gap: 0 32px; counter-reset: figure; }
figure { flex: 1 1 100%; min-width: 0; margin: 28px 0 0; break-inside: avoid; }
figure.half { flex-basis: 400px; }
h2 { margin: 0 0 8px; font-size: 14px; }
h2::before { counter-increment: figure; content: counter(figure, lower-alpha); margin-right: 10px;
  font-size: 18px; }
figcaption, footer, .note { color: var(--grey); font-size: 12px; overflow-wrap: anywhere; }
figcaption { margin-top: 6px; }
footer { margin-top: 28px; padding-top: 8px; border-top: 1px solid #ddd; }
.note { padding: 24px; background: #f7f7f7; text-align: center; }
summary { margin: 6px 0; cursor: pointer; }

table { width: 100%; border-collapse: collapse; border-block: 1px solid var(--ink); font-size: 12px; }
th { border-bottom: 1px solid #999; text-align: left; }
th, td { padding: 2px 8px; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
bdi + .record { color: var(--grey); }
.bar { width: 12%; }
.bar div { height: 8px; background: var(--blue); }

svg { display: block; max-width: 100%; overflow: visible; font-size: 10.5px; }
text { fill: var(--ink); }
.middle { text-anchor: middle; }
.end { text-anchor: end; }
.title { font-size: 12px; }
.light { fill: #fff; }
.axis { fill: none; stroke: var(--ink); stroke-width: 0.8; }
.line { fill: none; stroke: var(--blue); stroke-width: 1.8; stroke-linejoin: round; }
.dots { stroke: var(--blue); stroke-width: 6; stroke-linecap: round; }
.small { stroke-width: 3.5; }
.cells { shape-rendering: crispEdges; }
.cell { fill: transparent; stroke: #fff; }
.panels { display: flex; flex-wrap: wrap; row-gap: 8px; }
.field { fill: #f7f7f7; }
.matches { stroke-width: 2; stroke-linecap: round; vector-effect: non-scaling-stroke; }
.faint { stroke-width: 1.2; opacity: 0.4; }
.forward { stroke: var(--blue); color: var(--blue); }
.inverted { stroke: var(--vermilion); color: var(--vermilion); }
.ribbons path { stroke: none; fill: currentColor; opacity: 0.25; }
.reference { font-weight: bold; }
)";

}  // namespace exsa

// Colouring the bars by order or by risk. By class they have the report's own colours.
/* global byId, html, shop, drawn, lateness, live */
/* exported colourBars */
'use strict';

// Red and blue stay apart for the colour-blind, and the steps between differ in lightness.
const RISKS = [
  ['Late in the plan', '#e2584f'], ['Less likely on time than not', '#f5a15c'],
  ['At risk', '#fbe08a'], ['Safe', '#a9cfee'], ['No due date or forecast', '#dde2e8'],
];

const UNKNOWN_RISK = RISKS.length - 1;

function ownRisk(job) {
  const chance = live.storedId === null ? shop.forecasts.get(job.id)?.chance ?? null : null;
  if (lateness(job) || chance === null) {
    return lateness(job) ? 0 : UNKNOWN_RISK;
  }
  return chance < 0.5 ? 1 : chance < shop.forecast.confidence ? 2 : 3;
}

// A part without a due date takes the risk of its assembly, or else the worst of its order.
function riskColours() {
  const ofOrder = new Map();
  shop.jobs.forEach(job =>
    ofOrder.set(job.orderId, Math.min(ownRisk(job), ofOrder.get(job.orderId) ?? UNKNOWN_RISK)));
  ofOrder.set(null, UNKNOWN_RISK);
  return job => {
    const dated = [job, job.assembly, job.assembly?.assembly].find(one => one && one.due !== null);
    return RISKS[dated ? ownRisk(dated) : ofOrder.get(job.orderId)][1];
  };
}

// By its name, so that an order keeps its colour. The golden angle sets neighbouring numbers apart.
function colourOfOrder(job) {
  const hash = [...job.orderId || job.id]
    .reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 9973, 0);
  return `hsl(${Math.round(hash * 137.508) % 360} 65% ${68 + 7 * (hash % 3)}%)`;
}

function colourBars() {
  const by = byId('colouring').value;
  const colourOf = by === 'risk' ? riskColours() : by === 'order' && colourOfOrder;
  byId('gantt').classList.toggle('coloured', Boolean(colourOf));
  byId('colour-key').hidden = !colourOf;
  byId('colour-key').replaceChildren(...by !== 'risk' ? ['Each order has a colour of its own.'] :
    RISKS.map(([name, colour]) =>
      html('span', {}, html('i', {style: `background: ${colour}`}), name)));
  if (colourOf) {
    drawn.bookings.forEach(({bar}, group) =>
      group.style.setProperty('color', colourOf(bar.operation.job)));
  }
}

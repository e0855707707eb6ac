// The words of a job's panel: how it stands, why it ends when it does, and its forecast.
/* global html, table, joined, count, lengthText, clock, chanceText, inShopTime, piecesText,
   untilText */
/* exported standingOf, stepText, reasonsOf, forecastOf, quotationOf, dueText, isPinned, capital */
'use strict';

const LISTED_REASONS = 12;

const CAUSES = {
  'machining': 'Machining', 'fitting': 'Fitting', 'setup': 'Setups',
  'release': 'Waiting for its release', 'previous step': 'Transfer between steps',
  'part': 'Transfer of its parts', 'machine': 'Waiting for machines',
  'fitter': 'Waiting for its fitter', 'operator': 'Waiting for people', 'tool': 'Waiting for tools',
  'shift': 'Nights, breaks and holidays', 'absence': 'Absences', 'breakdown': 'Breakdowns',
  'pin': 'Waiting for a pin', 'first pieces': 'Waiting for the first pieces',
};

const capital = text => `${text[0].toUpperCase()}${text.slice(1)}`;
const sentence = text => text && `${capital(inShopTime(text)).replace(/\.$/, '')}.`;

const dueText = due => untilText(due, instant => clock.text(instant));

function standingOf(job) {
  const state = job.on_hold && !job.cancelled ? 'on hold' : job.status;
  return table(null, [
    ['State', joined(', ', state, job.urgent && 'urgent')],
    job.order_id && ['Order', job.order_id],
    job.quantity !== 1 && ['Quantity', piecesText(job.quantity)],
    ['Due', job.due_at === null ? 'no date' : dueText(job.due_at)],
    job.planned_end !== null &&
      [job.status === 'finished' ? 'Ended' : 'Planned end', clock.text(job.planned_end)],
    job.late && ['Late by', html('b', {class: 'bad'}, lengthText(job.lateness))],
    job.weight !== 1 && ['Weight', String(job.weight)],
  ].filter(Boolean));
}

// A pin that work has started by has done its part.
const isPinned = step => Boolean(step.pinned_machine_id || step.pinned_start) &&
  !['running', 'finished'].includes(step.status);

function stepText(step) {
  return joined('\n',
    joined(', ', step.machine_id, step.status !== 'scheduled' && step.status,
      isPinned(step) && 'pinned'),
    step.starts_at !== null && joined(' to ', clock.text(step.starts_at),
      step.ends_at !== null && clock.textBeside(step.ends_at, step.starts_at)),
    step.good !== null &&
      joined(', ', `${piecesText(step.good)} of ${piecesText(step.to_make)} done`,
      step.scrap > 0 && `${piecesText(step.scrap)} scrap`));
}

// The time by its causes, the largest first. Then the longest single waits.
function reasonsOf(reasons) {
  const totals = new Map();
  reasons.filter(({length}) => length > 0)
    .forEach(({cause, length}) => totals.set(cause, (totals.get(cause) || 0) + length));
  const waits = reasons.filter(({cause, length}) =>
    length > 0 && !['machining', 'fitting', 'setup', 'shift'].includes(cause))
    .sort((a, b) => b.length - a.length).slice(0, LISTED_REASONS);
  return [
    ...reasons.filter(({length}) => !length).map(({detail}) => html('p', {}, sentence(detail))),
    table(null, [...totals].sort((a, b) => b[1] - a[1])
      .map(([cause, length]) => [CAUSES[cause] || capital(cause), lengthText(length)])),
    waits.length === 0 ? null : html('details', {}, html('summary', {}, 'The longest waits'),
      table(null, waits.map(({detail, length}) => [inShopTime(detail), lengthText(length)]))),
  ];
}

function forecastOf({likely_end: likely, safe_end: safe, on_time_chance: chance, note}) {
  return [
    likely === null ? null : table(null, [
      ['Likely end', clock.text(likely)], ['Holds 9 times in 10', clock.text(safe)],
      ...chance === null ? [] : [['Chance to be on time', chanceText(chance)]],
    ]),
    note && html('p', {class: 'hint'}, sentence(note)),
  ];
}

function quotationOf({promised_at: best, late_jobs: late, safe_end: safe, note}) {
  return [
    safe === null ? null : html('p', {id: 'quotation'}, 'Quote ', html('b', {}, clock.text(safe)),
      '. That holds 9 times in 10.', best === null ? '' : ` At best it ends ${clock.text(best)}.`),
    late && late.length > 0 ?
      html('p', {class: 'bad'},
        `That would make ${count(late.length, 'job')} late: ${late.join(', ')}.`) : null,
    note && html('p', {class: 'hint'}, sentence(note)),
  ];
}

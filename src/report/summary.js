// The top of the page: what is late, at risk or blocked, what moved, and how good the plan is.
/* global byId, html, table, linkButton, count, joined, lengthText, shop, clock, view, goToJob,
   riskCard, forecastBasis, hooks */
/* exported drawSummary, card, jobLink, moveText, shiftText */
'use strict';

const LISTED_LATE_JOBS = 500;

function card(id, title, figure, isBad, note, rows, total = rows.length) {
  const more = total > rows.length ? [[`and ${total - rows.length} more`]] : [];
  return html('div', {id, class: 'card'},
    html('h2', {}, title),
    html('p', {class: isBad ? 'figure bad' : 'figure'}, figure),
    html('p', {class: 'note'}, note),
    total > 0 ? html('div', {class: 'items'}, table(null, [...rows, ...more])) : null);
}

const jobLink = (text, job) => job ? linkButton(text, () => goToJob(job)) : text;

function lateCard({lateJobs}) {
  const total = lateJobs.reduce((sum, [, due, end]) => sum + end - due, 0);
  const rows = lateJobs.slice(0, LISTED_LATE_JOBS).map(([id, due, end, isPlanned]) =>
    [jobLink(id, shop.jobs.get(id)),
      html('span', {class: 'if-wide'},
        `due ${clock.text(due)}, ${isPlanned ? `ends ${clock.text(end)}` : 'not finished'}`),
      `${lengthText(end - due)} late`]);
  return card('late', 'Late', count(lateJobs.length, 'job'), total > 0,
    total > 0 ? `${lengthText(total)} past their due dates in all.` : 'No job is late.',
    rows, lateJobs.length);
}

function blockedCard({blocked, waiting}) {
  const warnings = shop.run ? shop.run.warnings : {count: 0, items: []};
  const blockedIds = new Set(blocked.items);
  const warned = new Set(warnings.items.map(([subject]) => subject));
  const lines = [
    ...warnings.items.filter(([subject]) => blockedIds.has(subject)).map(([, text]) => text),
    ...warnings.items.filter(([subject]) => !blockedIds.has(subject)).map(([, text]) => text),
    ...blocked.items.filter(id => !warned.has(id)).map(id => `operation "${id}" is blocked`),
  ];
  const note = joined(' ',
    warnings.count === 0 ? 'No warnings.' : `${count(warnings.count, 'warning')}.`,
    waiting > 0 && `${count(waiting, 'operation')} waiting to be planned.`);
  return card('blocked', 'Blocked', count(blocked.count, 'operation'), blocked.count > 0, note,
    lines.map(line => [line]), lines.length + warnings.count - warnings.items.length);
}

function pausedCard({paused}) {
  const rows = paused.items.map(([id, since, reason, goesOn, isEstimate]) => [
    jobLink(id, (shop.operationsById.get(id) || {}).job),
    joined('; ',
      joined(': ', since !== null && `since ${clock.text(since)}`, reason),
      goesOn === null || isEstimate ? 'the rest is not planned' : `goes on ${clock.text(goesOn)}`),
  ]);
  return card('paused', 'Paused', count(paused.count, 'operation'), false,
    'Begun and set aside.', rows, paused.count);
}

const shiftText = by => `${lengthText(Math.abs(by))} ${by > 0 ? 'later' : 'earlier'}`;

function moveText(from, to, by) {
  if (by === null) {
    return 'left the plan';
  }
  return joined(', ', from !== to && `to ${to}`, by !== 0 && shiftText(by));
}

// "Moved" is another start, as in the run's notice. The list has the other changes too.
function movedCard({moves}) {
  const {moved, instability} = view.plan.figures || {moved: 0, instability: 0};
  const rows = moves.items.map(([id, ...move]) =>
    [jobLink(id, (shop.operationsById.get(id) || {}).job), moveText(...move)]);
  const note = moves.count === 0 ? 'Nothing that was planned has moved.' : joined(' ',
    `${lengthText(instability)} in all, against the plan before.`,
    moves.count > moved && `${moves.count - moved} more changed only machine, or left the plan.`);
  return card('moved', 'Moved', count(moved, 'operation'), false, note, rows, moves.count);
}

function boundText({figures}) {
  if (!figures) {
    return 'No run has made this plan.';
  }
  const gap = shop.run.plannedAt + figures.makespan - shop.run.lowerBound;
  if (gap <= 0) {
    return 'No plan can end sooner.';
  }
  return `At most ${lengthText(gap)} (${Math.ceil(100 * gap / figures.makespan)}%) from the best ` +
    `possible: no plan can end before ${clock.text(shop.run.lowerBound)}.`;
}

function endCard({end}) {
  return end === null ? card('end', 'Ends', 'No work', false, 'Nothing is planned.', []) :
    card('end', 'Ends', clock.text(end), false, boundText(view.plan), []);
}

function notices({figures}) {
  const {run, lastRun} = shop;
  return [
    figures && !figures.applied && hooks.noticeOfStoredPlan(figures.id),
    lastRun !== null && (!run || lastRun > run.id) && hooks.noticeOfNewerRun(lastRun),
    shop.cutShort && 'The plan is too large for one page, so the chart, the load and the lists ' +
      `stop at ${clock.fullText(shop.until)}. The summary covers all of it.`,
  ].filter(Boolean);
}

function drawSummary() {
  const {run} = shop;
  const {summary, figures} = view.plan;
  byId('subtitle').textContent = joined(' \u00b7 ',
    run && `Plan ${figures.id} of run ${run.id} (${run.reason})`,
    run && `planned ${clock.fullText(run.plannedAt)}`,
    run && count(run.operations, 'operation'),
    `times in ${clock.zone}`);
  byId('notices').replaceChildren(
    ...notices(view.plan).map(text => html('p', {class: 'notice'}, text)));

  // Beside cards with lists, those without one share a column.
  const cards = [
    lateCard(summary), riskCard(), blockedCard(summary),
    summary.paused.count > 0 && pausedCard(summary), movedCard(summary), endCard(summary),
  ].filter(Boolean);
  const long = cards.filter(element => element.querySelector('.items'));
  byId('summary').replaceChildren(...long.length === 0 ? cards :
    [...long, html('div', {class: 'stack'}, cards.filter(element => !long.includes(element)))]);
  byId('basis').replaceChildren(...forecastBasis());
  byId('basis').hidden = !byId('basis').hasChildNodes();
}

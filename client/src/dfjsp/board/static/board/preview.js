// What would follow from a change, before it is saved.
/* global post, html, table, count, moveText, lengthText, shop, clock, jobLink, button, listOf,
   panel, showPanel, closePanel, complain, keep, showGhosts, attempt, reload, bringIntoView,
   inShopTime, shiftText */
/* exported preview */
'use strict';

const LISTED_JOBS = 12;
const LISTED_MOVES = 25;

let lastPreview = 0;

const shortList = (things, most, rowOf) => table(null, [...things.slice(0, most).map(rowOf),
  ...things.length > most ? [[`and ${things.length - most} more`, '']] : []]);

function jobSection(title, className, jobs, describe) {
  return jobs.length === 0 ? null : html('div', {class: `outcome ${className}`},
    html('h3', {}, `${title}: ${count(jobs.length, 'job')}`),
    shortList(jobs, LISTED_JOBS, ([id, due, before, after]) =>
      [jobLink(id, shop.jobs.get(id)), describe(due, before, after)]));
}

function moveSection(moves) {
  return moves.length === 0 ? html('h3', {}, 'Nothing moves') : html('div', {class: 'outcome'},
    html('h3', {}, `Moves: ${count(moves.length, 'operation')}`),
    html('p', {class: 'hint'}, 'The outlines in the chart show where they would go.'),
    shortList(moves, LISTED_MOVES, ([id, from, by, to]) =>
      [id, moveText(from, to, by)]));
}

// A pin may land later than it was dropped: after a break, or after the step before it.
function landingText({lands}, {to}) {
  if (!to || !to.pinned_machine_id) {
    return null;
  }
  const isThere = lands && lands[0] === to.pinned_machine_id && lands[1] === to.pinned_start;
  return isThere ? null : html('p', {class: 'notice'}, lands ?
    'It cannot start just then: the shift, an earlier step or other work is in the way. ' +
    `The nearest is ${clock.text(lands[1])} on ${lands[0]}.` :
    'It cannot be planned there.');
}

function outcomeOf(answer) {
  const lateBy = (due, before, after) => `${lengthText(after - due)} late`;
  const shift = (due, before, after) => shiftText(after - before);
  const isHarmless = answer.late.length + answer.unplanned.length === 0;
  const isAnyLate = answer.later.length + answer.sooner.length + answer.late_anyway.length > 0;
  return [
    isHarmless ? html('h3', {class: answer.later.length === 0 ? 'good' : null},
      `No ${isAnyLate ? 'further ' : ''}job becomes late`) : null,
    jobSection('Would become late', 'worse', answer.late, lateBy),
    jobSection('Would leave the plan', 'worse', answer.unplanned, () => ''),
    jobSection('Would become safe', 'better', answer.safe,
      (due, before, after) => `${lengthText(due - after)} to spare`),
    jobSection('Late, and later still', 'worse', answer.later, shift),
    jobSection('Late, but less so', 'better', answer.sooner, shift),
    jobSection('Late by now, with or without this', '', answer.late_anyway, lateBy),
    moveSection(answer.moves),
  ];
}

// `title` asks, and `done` is said once it is kept.
async function preview(change, title, done) {
  const asked = ++lastPreview;
  const isWanted = () => asked === lastPreview && panel.kind === 'preview';
  const show = content => showPanel('preview', title, content, () => showGhosts([]));
  show(html('p', {class: 'hint'}, 'Working out what would follow\u2026'));
  let answer;
  try {
    answer = await post('preview', {change});
  } catch (failure) {
    if (isWanted()) {
      closePanel();
      complain(failure.message);
    }
    return;
  }

  async function keepIt() {
    try {
      if (await keep(answer.change, done, {seen: answer.seen})) {
        closePanel();
      }
    } catch (failure) {
      complain(failure.status === 409 ? `${failure.message} This is how it stands now.` :
        failure.message);
      if (failure.status === 409) {
        await attempt(reload());
        preview(change, title, done);
      }
    }
  }

  if (isWanted()) {
    const keepButton =
      button(change.table === 'operations' ? 'Keep it, as a pin' : 'Do it', keepIt, 'main');
    show(html('div', {},
      html('p', {class: 'hint'}, 'Nothing is saved yet. ', answer.is_searched ?
        'Doing it starts a new search, whose plan may differ a little.' :
        'All other work keeps its order, so a replan afterwards may win time back.'),
      landingText(answer, change),
      html('p', {class: 'buttons'}, keepButton, button('Drop it', closePanel)),
      outcomeOf(answer),
      answer.warnings.length === 0 ? null :
        html('div', {class: 'outcome'}, html('h3', {}, 'New warnings'),
          listOf(answer.warnings.map(inShopTime)))));
    if (answer.lands) {
      bringIntoView(...answer.lands.slice(1));
    }
    showGhosts(answer.moves.map(([id, , , machine, start, end]) =>
      ({id, machine, start, end, isMain: id === change.key})));
    keepButton.focus({preventScroll: true});
  }
}

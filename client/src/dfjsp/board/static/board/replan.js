// Replanning with its progress, comparing the run's plans, and approving one.
/* global ask, post, byId, html, count, hoursText, lengthText, shop, clock, view, chooseJob, may,
   live, showLive, showStored, button, field, panel, showPanel, closePanel, showDialog, say,
   complain, attempt, keep, fillSelect, linkButton, table */
/* exported askToReplan, drawComparison, runNotice */
'use strict';

const WATCH_EVERY_MS = 300;
const PHASES = {
  reading: 'Reading the shop', searching: 'Searching for plans', writing: 'Storing the plans',
};

// The applied plan, beside the run's. `isFresh` if its summary is of up-to-date times.
let present = null;
let dismissedRun = null;

async function watchRun(id) {
  const [bar, phase] = [html('progress', {max: 1, value: 0}), html('p', {}, 'Starting')];
  const cancel = () => post(`runs/${id}/cancel`).catch(() => {});
  const cancelButton = button('Cancel the run', cancel);
  const watching = new AbortController();
  cancelButton.autofocus = true;
  showDialog('Replanning', phase, bar, html('p', {class: 'buttons'}, cancelButton));
  byId('dialog').addEventListener('close', cancel, {signal: watching.signal});
  try {
    for (;;) {
      const run = await ask(`runs/${id}`);
      if (run.state !== 'running') {
        return run;
      }
      bar.value = run.seconds / run.limit;
      phase.textContent = `${PHASES[run.phase] || 'Working'}: ` +
        `${Math.floor(run.seconds)} of ${Math.round(run.limit)} s`;
      await new Promise(wake => setTimeout(wake, WATCH_EVERY_MS));
    }
  } finally {
    watching.abort();
    byId('dialog').close();
  }
}

async function replan(seconds) {
  const started = await attempt(post('runs', {seconds}));
  const run = started && await attempt(watchRun(started.id));
  if (run?.state === 'done') {
    compare(run.run_id);
  } else if (run?.state === 'cancelled') {
    say('The run is cancelled. The plan is as it was.');
  } else if (run) {
    complain(run.message);
  }
}

function askToReplan() {
  const seconds = html('select', {name: 'seconds'});
  fillSelect(seconds, [['', 'The usual time'], [30, '30 seconds'], [120, '2 minutes']]);
  const submit = event => {
    event.preventDefault();
    event.submitter.disabled = true;
    replan(Number(seconds.value) || null).finally(() =>
      event.submitter.removeAttribute('disabled'));
  };
  showDialog('Replan', html('form', {submit},
    html('p', {}, 'The floor keeps the present plan until you approve a new one.'),
    field('Search for', seconds),
    html('p', {class: 'buttons'}, html('button', {class: 'main', autofocus: ''}, 'Start'))));
}

async function approve(id) {
  try {
    if (await keep({kind: 'approve', plan: id}, `Plan ${id} is approved.`, {seen: present.id})) {
      closePanel();
    }
  } catch (failure) {
    const {beside} = await ask('plan', {id}).catch(() => live);
    const isOvertaken = failure.status === 409 && beside.applied !== present.id;
    present = isOvertaken ? {id: beside.applied} : present;
    complain(`${failure.message}${isOvertaken ? ' Approve again to replace that one.' : ''}`);
    drawComparison();
  }
}

const lateOf = ({lateJobs}) => [String(lateJobs.length),
  hoursText(lateJobs.reduce((sum, [, due, end]) => sum + end - due, 0))];

// A run also keeps plans for figures that are not listed here. Those would only look worse.
function worthListing(plans, shownId) {
  const figures = ['lateJobs', 'tardiness', 'makespan', 'moved'];
  const beats = (a, b) =>
    figures.every(name => a[name] <= b[name]) && figures.some(name => a[name] < b[name]);
  return plans
    .filter(plan => plan.selected || plan.id === shownId || !plans.some(one => beats(one, plan)))
    .sort((a, b) => b.selected - a.selected || a.tardiness - b.tardiness);
}

function drawComparison() {
  if (live.storedId === null || !shop.run) {
    return;
  }
  const {id, summary} = view.plan;
  const column = of => of ? [...lateOf(of), of.end === null ? '' : clock.text(of.end)] : [];
  const [now, then] = [column(present.summary), column(summary)];
  const listed = worthListing(shop.run.plans, id);
  const plans = table(['Plan', 'Late', 'By', 'Length', 'Moves'], listed.map(plan => [
    linkButton(`${plan.id}${plan.selected ? ', advised' : ''}`, () => attempt(showStored(plan.id))),
    String(plan.lateJobs), hoursText(plan.tardiness), lengthText(plan.makespan), String(plan.moved),
  ]));
  listed.forEach((plan, i) => plans.tBodies[0].rows[i].classList.toggle('shown', plan.id === id));
  showPanel('compare', `${count(listed.length, 'plan')} to choose from`, html('div', {},
    html('p', {class: 'buttons'},
      may.plan ? button(`Approve plan ${id}`, () => approve(id), 'main') : null,
      may.plan && present.id !== null ? button('Keep the present plan', closePanel) : null),
    table(['', present.summary ? 'Present plan' : '', `Plan ${id}`],
      ['Late jobs', 'Late in all', 'Last end'].map((name, i) => [name, now[i] || '', then[i]])),
    present.summary ? html('p', {class: 'hint'}, present.isFresh ?
      'The present plan is counted with its times brought up to date.' :
      'The present plan is counted as it was made, without what has happened since.') : null,
    html('h3', {}, 'Choose one to see it in the chart'), plans,
  ), () => {
    dismissedRun = shop.run.id;
    document.body.classList.remove('comparing');
    if (live.storedId !== null) {
      attempt(showLive());
    }
  });
}

async function compare(runId) {
  closePanel();
  chooseJob(null);
  if (live.storedId !== null) {
    await attempt(showLive());
  }
  const id = live.beside.applied;
  const fresh = id !== null && may.plan && await post('fresh-summary').catch(() => null);
  present = {id, summary: fresh || id !== null && view.plan.summary, isFresh: Boolean(fresh)};
  await attempt(showStored(runId));
  if (panel.kind === 'compare') {
    document.body.classList.add('comparing');
    byId('panel').querySelector('.main')?.focus({preventScroll: true});
  }
}

// A run that nobody has approved: an event's, a timer's, or another planner's.
function runNotice() {
  const id = live.beside.waiting_run;
  return live.storedId === null && id !== null && id !== dismissedRun &&
    html('span', {}, 'New plans wait for approval. ',
      linkButton('Compare them', () => compare(id)));
}

// Breakdowns, absences and overtime: entering one, for real or as "what if", and ending it.
/* global ask, byId, html, table, fillSelect, joined, titleOf, shop, clock, may, button, field,
   showDialog, attempt, keep, preview, instantInput, instantOf */
/* exported openStretches */
'use strict';

const STRETCHES = {
  breakdowns: {name: 'Breakdown', owner: 'Machine', owners: 'machines', is: 'is down'},
  absences: {name: 'Absence', owner: 'Person or tool', owners: 'resources', is: 'is away'},
  calendar_exceptions: {name: 'Overtime', owner: 'Calendar', owners: 'calendars',
    is: 'works overtime'},
};

const spanText = (since, until) => `${since === null ? 'now' : clock.text(since)} until ${
  until === null ? 'further notice' : clock.textBeside(until, since ?? shop.now)}`;

async function keepStretch(change, done) {
  if (await attempt(keep(change, done))) {
    byId('dialog').close();
  }
}

function stretchRow(tableName, {id, key, cause, starts_at: since, ends_at: until}) {
  const {name} = STRETCHES[tableName];
  const end = async () => {
    const now = Math.max(since, (await ask('version').catch(() => shop)).now);
    keepStretch({kind: 'set', table: tableName, key: id, was: {ends_at: until}, to: {ends_at: now}},
      `The ${name.toLowerCase()} of ${key} has ended.`);
  };
  const remove = () => keepStretch(
    {kind: 'stretch', table: tableName, key, cause, starts_at: since, ends_at: until, remove: true},
    `The ${name.toLowerCase()} of ${key} is removed.`);
  return [
    joined(': ', `${name} of ${key}`, cause),
    spanText(since, until),
    html('span', {class: 'buttons'},
      id && since <= shop.now + 60 ? button('End now', end) : null, button('Remove', remove)),
  ];
}

function stretchForm(known) {
  const [kind, owner] = ['kind', 'owner'].map(name => html('select', {name, required: ''}));
  const [since, until] = ['since', 'until'].map(name => instantInput(name, null));
  const cause = html('input', {name: 'cause', maxlength: 200});
  const [ownerField, causeField] = [field('', owner), field('Reason', cause)];
  const hint = html('p', {class: 'hint'});

  function fit() {
    const stretch = STRETCHES[kind.value];
    const isOvertime = kind.value === 'calendar_exceptions';
    ownerField.firstChild.textContent = stretch.owner;
    fillSelect(owner, known[stretch.owners].map(row => [row.id, titleOf(row)]));
    causeField.hidden = until.required = isOvertime;
    hint.textContent = joined(' ', `Times are in ${clock.zone}. Without a start it begins now.`,
      !isOvertime && 'Without an end it lasts until further notice.');
  }

  // The server would refuse it too, but "What if" has closed the form by then.
  function input() {
    const isBackwards = until.value !== '' && instantOf(until) <= (instantOf(since) ?? shop.now);
    until.setCustomValidity(isBackwards ? 'The end has to be after the start.' : '');
  }

  function submit(event) {
    event.preventDefault();
    const change = {
      kind: 'stretch', table: kind.value, key: owner.value, cause: cause.value,
      starts_at: instantOf(since), ends_at: instantOf(until),
    };
    const span = spanText(change.starts_at, change.ends_at);
    const words = `${owner.value} ${STRETCHES[kind.value].is} from ${span}`;
    if (event.submitter.name === 'what-if') {
      byId('dialog').close();
      preview(change, `What if ${words}?`, `${words}.`);
    } else {
      keepStretch(change, `${words}.`);
    }
  }

  fillSelect(kind, Object.entries(STRETCHES)
    .filter(([name, {owners}]) => name === 'breakdowns' || known[owners]?.length > 0)
    .map(([name, stretch]) => [name, stretch.name]));
  kind.autofocus = true;
  kind.addEventListener('change', fit);
  fit();
  return html('form', {submit, input},
    field('What', kind), ownerField, field('From', since), field('Until', until), causeField, hint,
    html('p', {class: 'buttons'},
      may.plan ? html('button', {name: 'what-if', class: 'main'}, 'What if') : null,
      html('button', {name: 'for-real'}, 'Enter it for real')));
}

async function openStretches() {
  const known = await attempt(ask('stretches'));
  if (known) {
    const rows = Object.keys(STRETCHES)
      .flatMap(name => (known[name] || []).map(stretch => stretchRow(name, stretch)));
    showDialog(byId('open-stretches').textContent, stretchForm(known),
      rows.length === 0 ? null : [html('h3', {}, 'Now and ahead'), table(null, rows)]);
  }
}

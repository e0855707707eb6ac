// Following the shop. The board shows the applied plan, or for comparison one of a run's.
/* global ask, byId, html, shop, showShop, facts */
/* exported live, showLive, showStored, reload, startFollowing */
'use strict';

const ASK_EVERY_MS = 1500;
// The forecast takes longer than all the rest. One report changes it little, and a new plan much.
const FORECAST_EVERY_MS = 60000;

const live = {
  beside: facts.beside,
  storedId: null,
  // While a bar is being dragged, the chart is not drawn again under it.
  isHeld: false,
  onChange: [],
};

let forecast = {of: undefined, at: -Infinity, data: null};
let shownAs = '';
let lastReload = null;

function take({report, beside}, hasDetails) {
  if (hasDetails) {
    forecast = {of: beside.applied, at: performance.now(), data: report.forecast};
  } else if (live.storedId === null) {
    report.forecast = forecast.data;
  }
  live.beside = beside;
  // Most writes to the database change nothing that is shown.
  const showing = JSON.stringify([{...report, now: Math.floor(report.now / 60)}, live.storedId,
    {...beside, version: null}]);
  if (showing !== shownAs) {
    shownAs = showing;
    showShop(report);
  }
  live.onChange.forEach(tell => tell());
}

// One that is overtaken waits for the later one, so that nobody goes on before the chart is drawn.
function reload(hasDetails = false) {
  const query = live.storedId === null ? {details: Number(hasDetails)} : {id: live.storedId};
  const mine = ask('plan', query).then(answer =>
    mine === lastReload ? live.isHeld || take(answer, hasDetails) : lastReload);
  lastReload = mine;
  return mine;
}

async function showStored(id) {
  const before = live.storedId;
  live.storedId = id;
  try {
    await reload();
  } catch (failure) {
    live.storedId = before;
    throw failure;
  }
}

function showLive() {
  live.storedId = null;
  return reload();
}

function showTrouble(failure) {
  byId('trouble')?.remove();
  if (failure) {
    const again = failure.status === 401 ? html('a', {href: ''}, 'Open the page again') : null;
    byId('notices').before(html('p', {id: 'trouble', class: 'notice', role: 'alert'},
      `${failure.message} The plan below may be out of date. `, again));
  }
}

async function catchUp() {
  const {version} = await ask('version');
  if (live.storedId === null && !live.isHeld) {
    if (version !== live.beside.version) {
      await reload();
    }
    if (forecast.of !== live.beside.applied ||
      performance.now() - forecast.at > FORECAST_EVERY_MS) {
      await reload(true);
    }
  }
}

// A large shop is asked for less often, so that its boards leave the database time for the floor.
async function follow() {
  const began = performance.now();
  if (!document.hidden) {
    await catchUp().then(() => showTrouble(null), showTrouble);
  }
  setTimeout(follow, Math.max(ASK_EVERY_MS, performance.now() - began));
}

function startFollowing() {
  forecast.data = shop.forecast;
  setTimeout(follow, 0);
}

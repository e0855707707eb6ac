// The forecast of the applied plan: the jobs at risk, and when a job is likely to end.
/* global html, count, joined, shop, clock, view, lateness, card, jobLink, hooks */
/* exported riskCard, forecastBasis, forecastText, chanceText */
'use strict';

const LISTED_RISKS = 500;

// A page with a forecast opens on the applied plan. It does not hold for the others.
const hasForecast = () => shop.forecast !== null && view.plan.id === shop.firstPlanId;

const percent = share => `${Math.round(100 * share)}%`;

// So few plays cannot tell a finer step, nor that anything is certain.
function chanceText(chance) {
  if (chance < 0.05) {
    return 'under 5%';
  }
  return chance > 0.95 ? 'over 95%' : percent(Math.floor(20 * chance + 1e-9) / 20);
}

const isAtRisk = job =>
  job.chance !== null && job.chance < shop.forecast.confidence && !lateness(job);

function riskCard() {
  if (!hasForecast() || shop.forecast.leftOut) {
    return null;
  }
  // Least chance first, then the earliest due date.
  const jobs = [...shop.forecasts.values()].filter(isAtRisk);
  const rows = jobs.slice(0, LISTED_RISKS).map(({id, chance, early, safe}) =>
    [jobLink(id, shop.jobs.get(id)), clock.rangeText(early, safe), chanceText(chance)]);
  return card('risk', 'At risk', count(jobs.length, 'job'), false,
    jobs.length > 0 ? 'When each may end, and its chance of being on time.' :
      `None that is on time has a chance under ${percent(shop.forecast.confidence)}.`,
    rows, jobs.length);
}

// How the figures come about, or why there are none.
function forecastBasis() {
  if (!hasForecast()) {
    return [];
  }
  const {leftOut, plays, confidence, note} = shop.forecast;
  if (leftOut) {
    return [`Jobs at risk are left out: ${leftOut}.`,
      ...hooks.howToForecast(' Ask for them with ') || []];
  }
  return [
    joined(' ',
      `A job is at risk if its chance is under ${percent(confidence)}, in up to ${plays} plays of`,
      'the shop that go by its past overruns, breakdowns and orders.',
      `${percent(2 * confidence - 1)} of ends fall in the range.`,
      note && `${note[0].toUpperCase()}${note.slice(1).replace(/\.$/, '')}.`),
    ...hooks.howToForecast(' For finer figures: ') || [],
  ];
}

function forecastText(job) {
  if (!hasForecast() || !shop.forecasts.has(job.id)) {
    return null;
  }
  const {chance, likely, safe} = shop.forecasts.get(job.id);
  return html('p', {id: 'job-forecast'}, joined(' ',
    `Likely to end ${clock.text(likely)}, and by ${clock.text(safe)}`,
    `with ${percent(shop.forecast.confidence)} confidence.`,
    chance !== null && `Chance of being on time: ${chanceText(chance)}.`));
}

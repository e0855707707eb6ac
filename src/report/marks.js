// Pauses, pieces, release dates and assemblies: their marks in the chart, and the words for them.
/* global byId, svg, joined, shop, clock, view, titleOf, worked, xOf, inView, drawn */
/* exported drawMarks, drawKeys, pauseText, noteLines, assemblyText */
'use strict';

// The share of the pieces that is done, then that of the scrap, along the foot of a bar. It lies on
// the longest stretch that is in view.
function drawGauge(booking, foot) {
  const {goodShare, scrapShare} = booking.bar.operation;
  const [x, width] = worked(booking, booking.start, booking.end)
    .map(stretch => stretch.map(at => Math.min(Math.max(xOf(at), 0), drawn.width)))
    .map(([left, right]) => [left, right - left])
    .reduce((longest, stretch) => stretch[1] > longest[1] ? stretch : longest, [0, 0]);
  return [['gauge', 0, 1, 1], ['good', 0, goodShare, 1], ['scrap', goodShare, scrapShare, 2]]
    .filter(([, , share]) => share > 0 && width > 0)
    .map(([name, since, share, atLeast]) => svg('rect', {
      class: name, x: x + width * since, y: foot - 3, width: Math.max(width * share, atLeast),
      height: 3,
    }));
}

// A date that has passed holds nothing back, and would only clutter the chart.
const waitsForDate = ({operation: {release}, isPast, status}) =>
  release !== null && release > shop.now && !isPast && ['scheduled', 'paused'].includes(status);

// For a booking on a machine.
function drawMarks(booking, y, height) {
  const {operation: {goodShare, release}, start, isPast, pausedAt} = booking.bar;
  if (isPast) {
    return inView(pausedAt, pausedAt) ?
      [svg('path', {class: 'pause', d: `M${xOf(pausedAt) - 1} ${y}v${height}m-4 0v-${height}`})] :
      [];
  }
  return [
    ...goodShare !== null && height >= 10 ? drawGauge(booking, y + height) : [],
    ...waitsForDate(booking.bar) && inView(release, release) ? [
      svg('path', {class: 'release', d: `M${xOf(release)} ${y + 5}v-8l7 4z`}),
      svg('path', {class: 'lead', d: `M${xOf(release)} ${y - 2}H${xOf(start)}`}),
    ] : [],
  ];
}

// The keys go by the whole plan, so that the chart does not jump as it is moved.
function drawKeys() {
  const occurs = {
    pause: bar => bar.isPast,
    aside: bar => bar.isPast && bar.status === 'paused',
    paused: bar => !bar.isPast && bar.status === 'paused',
    gauge: bar => !bar.isPast && bar.operation.goodShare !== null,
    scrap: bar => !bar.isPast && bar.operation.scrapShare > 0,
    release: waitsForDate,
  };
  for (const key of byId('keys').children) {
    key.hidden = !view.plan.bars.some(occurs[key.dataset.mark]);
  }
}

function pauseText({status, isPast, pausedAt, reason}) {
  return pausedAt !== null && joined(': ',
    isPast ? 'Then paused' : joined(' ',
      status === 'paused' ? 'Paused since' : 'Resumed after the pause of', clock.text(pausedAt)),
    reason);
}

function noteLines({pieces, countedAt, sendAhead, release, mayPause}) {
  return [
    joined(' ', pieces, countedAt !== null && `(counted ${clock.text(countedAt)})`),
    sendAhead !== null && `Sends ${sendAhead} ahead`,
    release !== null && `Not before ${clock.text(release)}`,
    !mayPause && 'Must run in one stretch',
  ].filter(Boolean);
}

const assemblyText = ({assembly, partOf, partOfStep}) => joined(' ',
  assembly ? titleOf(assembly) : partOf, partOfStep !== null && `at step ${partOfStep}`);

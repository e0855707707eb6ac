// Reports start no run, so the plan's times grow old. The board says so, and offers fresh ones.
/* global byId, count, HOUR, shop, view, live, attempt, keep */
/* exported drawBehind, refreshTimes */
'use strict';

// Any floor is some minutes off its plan.
const NOTICEABLY = HOUR;

const isBehind = ({status, isPast, start, end}) => !isPast && status !== 'finished' &&
  (status === 'running' ? end : start) < shop.now - NOTICEABLY;

function drawBehind() {
  const behind = live.storedId === null ? view.plan.bars.filter(isBehind).length : 0;
  byId('behind').hidden = behind === 0;
  byId('behind').firstElementChild.textContent = count(behind, 'operation');
}

const refreshTimes = () =>
  attempt(keep({kind: 'refresh'}, 'The times are up to date. All work has kept its order.'));

package org.qweft.atoms;

import java.util.BitSet;

/**
 * What all the planners of one stretch write to, and the streets that they share.
 *
 * @param live the zones that hold qubits at its start
 */
record Works(
    Script script,
    Traffic traffic,
    Courier courier,
    Yards yards,
    Outcomes outcomes,
    BodyPlanner bodies,
    BodyPlanner.Place place,
    BitSet live) {
  Lot lot() {
    return script.lot;
  }

  AtomArray array() {
    return script.lot.array;
  }
}

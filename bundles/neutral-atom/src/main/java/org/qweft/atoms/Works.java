package org.qweft.atoms;

/** What all the planners of one machine write to, and the streets that they share. */
record Works(Script script, Traffic traffic, Courier courier, Yards yards) {
  Lot lot() {
    return script.lot;
  }

  AtomArray array() {
    return script.lot.array;
  }
}

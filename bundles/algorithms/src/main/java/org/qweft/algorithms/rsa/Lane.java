package org.qweft.algorithms.rsa;

import java.util.List;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Lookups;
import org.qweft.api.program.Register;

/** The registers and the classical state with which one prime at a time is worked off. */
final class Lane {
  final int number;
  final List<Integer> accumulator;

  /** A sum of logarithms. */
  final List<Integer> sum;

  final List<Integer> residue;

  /** Takes the next residue, while that is built from the present one. */
  final List<Integer> spare;

  /** Holds a copy of the windows that address a lookup. */
  final List<Integer> address;

  /** Holds an entry or a constant. */
  final List<Integer> word;

  final int flag;
  final Adders adders;

  /** The slots of the prime's number, and of the prime. */
  final int index;

  final int prime;

  /** The slot of the place at which the entries of the latest lookup begin. */
  final int place;

  /** The slot of the signs that the address is owed. */
  final int vents;

  /**
   * The slots of the outcome of the flag's latest measurement, and of one that is owed from before.
   */
  final int outcome;

  final int owed;

  Lane(Circuit circuit, Sizes sizes, int number, Register.Use accumulatorUse) {
    this.number = number;
    int width = Math.max(sizes.sumBits(), sizes.keptBits());
    int addressBits = Math.max(2 * sizes.residueWindow(), sizes.outputWindow());
    accumulator = circuit.register(accumulatorName(number), sizes.keptBits(), accumulatorUse);
    sum = circuit.work("sum " + number, sizes.sumBits());
    residue = circuit.work("residue " + number, sizes.primeBits());
    spare = circuit.work("spare " + number, sizes.primeBits());
    address = circuit.work("address " + number, addressBits);
    word = circuit.work("word " + number, width);
    flag = circuit.work("flag " + number, 1).get(0);
    adders =
        new Adders(
            circuit,
            word,
            circuit.work(
                "carries " + number,
                Math.max(
                    width, Lookups.workQubits(Math.max(addressBits, sizes.exponentWindow())))));
    index = circuit.slot();
    prime = circuit.slot();
    place = circuit.slot();
    vents = circuit.slot();
    outcome = circuit.slot();
    owed = circuit.slot();
  }

  static String accumulatorName(int lane) {
    return "accumulator " + lane;
  }

  Lookups lookups(int addressBits) {
    return new Lookups(adders.circuit(), address.subList(0, addressBits), adders.carries());
  }
}

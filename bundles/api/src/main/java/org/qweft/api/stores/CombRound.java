package org.qweft.api.stores;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;

/**
 * A CSS code's atoms, and one syndrome round on them. The data lie still in rows. All X checks ride
 * in one AOD and all Z checks in another, also in rows: these are the combs. A comb's columns move
 * together, and its rows move freely as long as they keep their order. Qubits and checks are
 * numbered row by row.
 */
public record CombRound(List<Row> data, List<Row> xChecks, List<Row> zChecks, List<Pulse> pulses) {
  /** So many atoms from column 0 on, which rest that many sites below the block's first. */
  public record Row(int site, int width) {}

  /**
   * Where a comb is during a pulse.
   *
   * @param offset how many columns it has moved to the right
   * @param sites of its rows, rising
   * @param docked the rows that touch the data at their site; all others keep clear
   */
  public record Stop(int offset, List<Integer> sites, List<Integer> docked) {
    public Stop {
      sites = List.copyOf(sites);
      docked = List.copyOf(docked);
    }
  }

  /** One layer of CNOTs. */
  public record Pulse(Stop x, Stop z) {
    public Stop stop(Basis basis) {
      return basis == Basis.X ? x : z;
    }
  }

  /** A CNOT between a check and a qubit. */
  public record Contact(int check, int qubit) {}

  public CombRound {
    data = List.copyOf(data);
    xChecks = List.copyOf(xChecks);
    zChecks = List.copyOf(zChecks);
    pulses = List.copyOf(pulses);
  }

  public List<Row> checks(Basis basis) {
    return basis == Basis.X ? xChecks : zChecks;
  }

  /** The atoms in these rows. */
  public static int size(List<Row> rows) {
    return rows.stream().mapToInt(Row::width).sum();
  }

  /** Data qubits and one qubit for each check. */
  public int atoms() {
    return size(data) + size(xChecks) + size(zChecks);
  }

  /** For each pulse, the CNOTs of the checks of that basis. */
  public List<List<Contact>> contacts(Basis basis) {
    int[] firstChecks = firsts(checks(basis));
    int[] firstQubits = firsts(data);
    List<Integer> sites = data.stream().map(Row::site).toList();
    List<List<Contact>> layers = new ArrayList<>();
    for (Pulse pulse : pulses) {
      Stop stop = pulse.stop(basis);
      List<Contact> layer = new ArrayList<>();
      for (int row : stop.docked()) {
        int met = Collections.binarySearch(sites, stop.sites().get(row));
        int end = Math.min(checks(basis).get(row).width(), data.get(met).width() - stop.offset());
        for (int column = Math.max(0, -stop.offset()); column < end; column++) {
          layer.add(
              new Contact(firstChecks[row] + column, firstQubits[met] + column + stop.offset()));
        }
      }
      layers.add(layer);
    }
    return layers;
  }

  /** The qubits of each check, in the order in which it meets them. */
  public List<List<Integer>> supports(Basis basis) {
    List<List<Integer>> supports =
        Stream.<List<Integer>>generate(ArrayList::new).limit(size(checks(basis))).toList();
    contacts(basis)
        .forEach(
            layer -> layer.forEach(contact -> supports.get(contact.check()).add(contact.qubit())));
    return supports;
  }

  private static int[] firsts(List<Row> rows) {
    int[] firsts = new int[rows.size() + 1];
    IntStream.range(0, rows.size())
        .forEach(row -> firsts[row + 1] = firsts[row] + rows.get(row).width());
    return firsts;
  }
}

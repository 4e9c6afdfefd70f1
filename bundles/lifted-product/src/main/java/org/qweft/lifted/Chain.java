package org.qweft.lifted;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;

/**
 * Couplings that one comb makes in a single pulse. A row's lead is its site less its number. Rows
 * keep their order and take a site each exactly if no row has a smaller lead than the row above it.
 *
 * @param rows the docked ones, rising
 */
record Chain(int offset, List<Integer> rows, List<Integer> leads) {
  /** The comb docks nowhere, and may be anywhere. */
  static final Chain IDLE = new Chain(0, List.of(), List.of());

  /** The fewest chains that make these couplings, by rising offset. */
  static List<Chain> cover(List<Coupling> couplings, IntUnaryOperator site) {
    ToIntFunction<Coupling> lead = coupling -> site.applyAsInt(coupling.data()) - coupling.check();
    List<Chain> chains = new ArrayList<>();
    for (Coupling next :
        couplings.stream()
            .sorted(
                Comparator.comparingInt(Coupling::offset)
                    .thenComparingInt(Coupling::check)
                    .thenComparingInt(coupling -> -lead.applyAsInt(coupling)))
            .toList()) {
      Chain tightest = null;
      for (Chain chain : chains) {
        if (chain.offset == next.offset()
            && last(chain.rows) < next.check()
            && last(chain.leads) <= lead.applyAsInt(next)
            && (tightest == null || last(chain.leads) > last(tightest.leads))) {
          tightest = chain;
        }
      }
      if (tightest == null) {
        tightest = new Chain(next.offset(), new ArrayList<>(), new ArrayList<>());
        chains.add(tightest);
      }
      tightest.rows.add(next.check());
      tightest.leads.add(lead.applyAsInt(next));
    }
    return chains;
  }

  private static int last(List<Integer> list) {
    return list.get(list.size() - 1);
  }

  /** The same chain on a block whose rows and sites come after so many others. */
  Chain below(int earlierRows, int earlierSites) {
    return new Chain(
        offset,
        rows.stream().map(row -> row + earlierRows).toList(),
        leads.stream().map(lead -> lead + earlierSites - earlierRows).toList());
  }

  /** How many columns the comb moves between the two. */
  int across(Chain other) {
    return rows.isEmpty() || other.rows.isEmpty() ? 0 : Math.abs(offset - other.offset);
  }

  /** How many sites some row must move between the two. */
  int down(Chain other) {
    int most = 0;
    for (int i = 0; i < rows.size(); i++) {
      for (int j = 0; j < other.rows.size(); j++) {
        int gain = other.leads.get(j) - leads.get(i);
        int order = rows.get(i).compareTo(other.rows.get(j));
        most = Math.max(most, order == 0 ? Math.abs(gain) : order * gain);
      }
    }
    return most;
  }

  /** The leads of all rows that are nearest to these, and let this chain dock. */
  int[] nearest(int[] wanted) {
    int[] nearest = new int[wanted.length];
    int next = 0;
    for (int row = 0; row < wanted.length; row++) {
      int most = next < rows.size() ? leads.get(next) : Integer.MAX_VALUE;
      next += next < rows.size() && rows.get(next) == row ? 1 : 0;
      nearest[row] =
          Math.min(most, next == 0 ? wanted[row] : Math.max(wanted[row], leads.get(next - 1)));
    }
    return nearest;
  }
}

package org.qweft.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.CallCost;

/** The tree of subroutines as text, each indented under its caller. */
final class CallTree {
  /** A subroutine with less than this part of the time is only counted. */
  private static final double LEAST_SHARE = 0.01;

  /** The least part is doubled until the tree has no more lines than this. */
  private static final int MAX_LINES = 40;

  private CallTree() {}

  static List<String> lines(CallCost root) {
    List<String[]> rows = new ArrayList<>();
    for (double least = LEAST_SHARE;
        rows.isEmpty() || (rows.size() > MAX_LINES && least < 1);
        least *= 2) {
      rows.clear();
      rows.add(new String[] {"Subroutine", "calls", "magic states", "time", "share"});
      add(root, "  ", root.nanos(), least, rows);
    }
    int width = Math.max(32, rows.stream().mapToInt(row -> row[0].length()).max().orElse(0));
    return Stream.concat(
            Stream.of(""),
            rows.stream()
                .map(row -> String.format("%-" + width + "s%14s%16s%12s%7s", (Object[]) row)))
        .toList();
  }

  private static void add(
      CallCost cost, String indent, double total, double least, List<String[]> rows) {
    rows.add(
        new String[] {
          indent + (cost.subroutine().isEmpty() ? "(whole program)" : cost.subroutine()),
          Quantities.count(cost.calls()),
          Quantities.count(cost.magicStates()),
          Quantities.time(cost.nanos()),
          Units.percent(cost.nanos(), total)
        });
    List<CallCost> shown =
        cost.callees().stream().filter(own -> own.nanos() >= least * total).toList();
    shown.forEach(own -> add(own, indent + "  ", total, least, rows));
    if (!shown.isEmpty() && shown.size() < cost.callees().size()) {
      rows.add(
          new String[] {
            indent + "  and " + (cost.callees().size() - shown.size()) + " more", "", "", "", ""
          });
    }
  }
}

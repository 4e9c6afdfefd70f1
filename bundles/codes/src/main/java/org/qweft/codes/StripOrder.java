package org.qweft.codes;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order in which a quasi-cyclic code's strips lie. A strip is the l lines of one block column
 * or block row; the columns' are numbered first. It stays whole, so translations still work.
 *
 * @param strips from the block's first site to its last
 * @param turns for each strip, how far its lines are rolled. The information bits' are not.
 */
record StripOrder(List<Integer> strips, List<Integer> turns) {
  /** The orders that {@link StripAnnealer} found, read when one is first needed. */
  private static final class Shipped {
    static final Map<String, String> ORDERS = load();

    private static Map<String, String> load() {
      try (InputStream in = requireNonNull(StripOrder.class.getResourceAsStream("strips.tsv"))) {
        Map<String, String> orders = new HashMap<>();
        for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
          int tab = line.indexOf('\t');
          orders.put(line.substring(0, tab), line.substring(tab + 1));
        }
        return orders;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The searched order of a catalogue code, or else one that keeps neighbours near. */
  static StripOrder of(QuasiCyclic matrix) {
    String shipped = Shipped.ORDERS.get(key(matrix));
    if (shipped == null) {
      return byBreadth(matrix);
    }
    String[] fields = shipped.split("\t", -1);
    return new StripOrder(numbers(fields[0]), numbers(fields[1]));
  }

  private static List<Integer> numbers(String text) {
    List<Integer> numbers = new ArrayList<>();
    for (String number : text.split(",", -1)) {
      numbers.add(Integer.valueOf(number));
    }
    return numbers;
  }

  /** Any order is legal for any matrix of its size, so a hash will do. */
  private static String key(QuasiCyclic matrix) {
    return matrix.side()
        + ":"
        + matrix.entries().size()
        + "x"
        + matrix.entries().get(0).size()
        + ":"
        + Integer.toHexString(matrix.entries().hashCode());
  }

  /** The matrix's line in strips.tsv. */
  String line(QuasiCyclic matrix) {
    return Stream.of(strips, turns)
        .map(list -> list.stream().map(String::valueOf).collect(Collectors.joining(",")))
        .collect(Collectors.joining("\t", key(matrix) + "\t", ""));
  }

  /**
   * Cuthill and McKee's order: breadth first, from a strip at the graph's rim. Each strip is rolled
   * so that the circulant that reached it lies straight.
   */
  static StripOrder byBreadth(QuasiCyclic matrix) {
    List<Integer> fromFirst = from(matrix, 0).strips;
    StripOrder order = from(matrix, fromFirst.get(fromFirst.size() - 1));
    int information = (matrix.entries().get(0).size() - matrix.entries().size());
    List<Integer> strips = new ArrayList<>(order.strips);
    // The information bits lie together, so that checks between them are few pulses.
    strips.removeIf(strip -> strip > 0 && strip < information);
    strips.addAll(strips.indexOf(0) + 1, IntStream.range(1, information).boxed().toList());
    return new StripOrder(
        strips,
        IntStream.range(0, strips.size())
            .mapToObj(
                strip ->
                    strip < information
                        ? 0
                        : Math.floorMod(order.turns.get(strip) - order.turns.get(0), matrix.side()))
            .toList());
  }

  private static StripOrder from(QuasiCyclic matrix, int first) {
    int columns = matrix.entries().get(0).size();
    int count = columns + matrix.entries().size();
    List<Integer> strips = new ArrayList<>(List.of(first));
    List<Integer> turns = new ArrayList<>(Collections.nCopies(count, 0));
    BitSet seen = new BitSet();
    seen.set(first);
    for (int at = 0; at < count; at++) {
      if (at == strips.size()) {
        strips.add(seen.nextClearBit(0));
        seen.set(strips.get(at));
      }
      int own = strips.get(at);
      boolean isBit = own < columns;
      for (int other = isBit ? columns : 0; other < (isBit ? count : columns); other++) {
        List<Integer> powers =
            matrix.entries().get(Math.max(own, other) - columns).get(Math.min(own, other));
        if (!powers.isEmpty() && !seen.get(other)) {
          seen.set(other);
          strips.add(other);
          turns.set(other, turns.get(own) + (isBit ? 1 : -1) * powers.get(0));
        }
      }
    }
    return new StripOrder(strips, turns);
  }

  Sites sites(QuasiCyclic matrix) {
    int side = matrix.side();
    Integer[] sites = new Integer[side * strips.size()];
    for (int place = 0; place < strips.size(); place++) {
      int strip = strips.get(place);
      for (int line = 0; line < side; line++) {
        sites[strip * side + line] = place * side + (line + turns.get(strip)) % side;
      }
    }
    List<Integer> all = List.of(sites);
    int bits = side * matrix.entries().get(0).size();
    return new Sites(all.subList(0, bits), all.subList(bits, all.size()), List.of());
  }
}

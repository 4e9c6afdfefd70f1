package org.qweft.estimator.beats;

import java.util.ArrayList;
import java.util.List;

/**
 * Shortens the long bodies of a schedule for the search. An excerpt is timed on stretches from all
 * over its body. Its counts, and so its atoms and the errors of its gates, are still the whole's.
 */
final class Excerpts {
  private static final int STRETCHES = 48;
  private static final int STRETCH = 64;

  /** A body with no more entries than this is timed in full. */
  private static final int LONG = 4 * STRETCHES * STRETCH;

  /** The same for a body that is only a sample itself. */
  private static final int LONG_SAMPLE = STRETCHES * STRETCH * 3 / 2;

  /** The part of an excerpt, at its end, that also runs before it. */
  private static final int WARM_UP = 8;

  /** Steps of this size never fall in with a program's own rhythm. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private Excerpts() {}

  /** The body itself, if nothing in it is long. */
  static BeatList of(BeatList body) {
    List<BeatList.Entry> entries = entries(body, LONG);
    return entries.equals(body.entries) ? body : body.timedAs(entries);
  }

  /** A body that stands for so many times as much, with an excerpt of its own. */
  static BeatList scaled(BeatList body, double scale) {
    BeatList all = new BeatList();
    all.add(new BeatList.Region(List.of(body), scale, false), 0);
    BeatList scaled = all.timedAs(List.of(sample(all, body.entries, scale)));
    List<BeatList.Entry> fewer = entries(body, LONG_SAMPLE);
    scaled.excerpt(
        fewer.equals(body.entries) ? scaled : all.timedAs(List.of(sample(all, fewer, scale))));
    return scaled;
  }

  private static List<BeatList.Entry> entries(BeatList body, int most) {
    return body.entries.size() > most ? stretches(body) : shorten(body.entries);
  }

  private static BeatList.Sample sample(
      BeatList whole, List<BeatList.Entry> entries, double scale) {
    int size = entries.size();
    return new BeatList.Sample(
        whole.timedAs(entries.subList(size - size / WARM_UP, size)), whole.timedAs(entries), scale);
  }

  private static List<BeatList.Entry> shorten(List<BeatList.Entry> entries) {
    return entries.stream()
        .map(
            entry ->
                entry instanceof BeatList.Region region
                    ? new BeatList.Region(
                        region.arms().stream().map(BeatList::excerpt).toList(),
                        region.passes(),
                        region.decides())
                    : entry)
        .toList();
  }

  /** An entry that outweighs a stretch's share of the body is too much to leave to chance. */
  private static List<BeatList.Entry> stretches(BeatList body) {
    double share = body.weight / STRETCHES;
    List<BeatList.Entry> heavy = new ArrayList<>();
    double light = 0;
    for (BeatList.Entry entry : body.entries) {
      double weight = entry.weight();
      if (weight > share) {
        heavy.add(entry);
      } else {
        light += weight;
      }
    }
    List<BeatList.Entry> kept = new ArrayList<>();
    int stratum = body.entries.size() / STRETCHES;
    for (int i = 0; i < STRETCHES; i++) {
      int first = i * stratum + (int) ((i * GOLDEN + 0.5) % 1 * (stratum - STRETCH));
      body.entries.subList(first, first + STRETCH).stream()
          .filter(entry -> entry.weight() <= share)
          .forEach(kept::add);
    }
    List<BeatList.Entry> all = new ArrayList<>(shorten(heavy));
    all.add(
        0,
        sample(
            body, shorten(kept), light / kept.stream().mapToDouble(BeatList.Entry::weight).sum()));
    return all;
  }
}

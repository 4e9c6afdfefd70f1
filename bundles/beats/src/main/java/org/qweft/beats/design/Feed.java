package org.qweft.beats.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qweft.beats.BeatClock;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.MagicFactory;

/** So many copies of one factory. */
public record Feed(MagicFactory factory, int copies) {
  public long atoms() {
    return copies * factory.atoms();
  }

  /** A source for each of {@link PackedBeats#STATES}. A state with no feed is always at hand. */
  public static List<BeatClock.Source> sources(List<Feed> feeds) {
    List<BeatClock.Source> sources =
        new ArrayList<>(Collections.nCopies(PackedBeats.STATES.size(), BeatClock.Source.ENDLESS));
    for (Feed feed : feeds) {
      sources.set(
          PackedBeats.STATES.indexOf(feed.factory.state()),
          new BeatClock.Source(
              feed.copies, feed.factory.period(), feed.copies * feed.factory.firstStock()));
    }
    return sources;
  }
}

package org.qweft.beats.design;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Optional;
import org.qweft.api.LimitException;
import org.qweft.api.Memo;
import org.qweft.api.schedule.Schedule;
import org.qweft.beats.BeatClock;
import org.qweft.beats.BeatProfile;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Builds;
import org.qweft.machine.Compilation;
import org.qweft.machine.Profile;
import org.qweft.machine.context.Context;

/** A schedule for single patches. It may have stores. */
public final class BeatCompilation implements Compilation {
  /** The durations of the beats by their shape, the time to decode, and the ports. */
  private record Timing(DoubleBuffer durations, double decoding, BeatClock.Ports ports) {}

  private record Replay(Timing timing, List<BeatClock.Source> sources) {}

  private final PackedBeats packed;
  private final Optional<Storage.Offers> stores;

  /** Durations do not depend on the error rate, so the points of a sweep share these. */
  private final Memo<Timing, Profile> profiles = new Memo<>(1024);

  private final Memo<Replay, BeatClock.Span> runs = new Memo<>(4096);

  public BeatCompilation(PackedBeats packed, Optional<Storage.Offers> stores) {
    if (!Double.isFinite(packed.beats() * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
    this.packed = packed;
    this.stores = stores;
  }

  public PackedBeats packed() {
    return packed;
  }

  @Override
  public Schedule schedule() {
    return packed.schedule();
  }

  @Override
  public long size() {
    return packed.size();
  }

  @Override
  public Builds builds(Context context) {
    return new BeatBuilds(context, this, stores);
  }

  /** For patches of that distance, and for any such stores. */
  Profile profile(BeatCosts patches, Optional<Storage> storage) {
    return profiles.get(
        timing(patches, storage),
        key -> BeatProfile.of(packed, key.durations().array(), key.decoding(), key.ports()));
  }

  /** One run on every beat, with those factories. */
  BeatClock.Span replay(BeatCosts patches, Optional<Storage> storage, List<Feed> feeds) {
    return runs.get(
        new Replay(timing(patches, storage), Feed.sources(feeds)),
        key -> patches.clock(key.sources(), key.timing().ports()).once());
  }

  private static Timing timing(BeatCosts patches, Optional<Storage> storage) {
    return new Timing(
        DoubleBuffer.wrap(patches.durations()),
        patches.context().hardware().surfaceDecoding(),
        Storage.ports(storage));
  }
}

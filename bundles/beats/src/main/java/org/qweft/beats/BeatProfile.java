package org.qweft.beats;

import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.qweft.machine.Profile;

/**
 * Cuts packed beats into the windows of a {@link Profile}, with a pool for each of {@link
 * PackedBeats#STATES}.
 */
public final class BeatProfile {
  private static final int POOLS = PackedBeats.STATES.size();

  /** A stock of states evens out the demand of fewer entries than this. */
  private static final int LEAST_WINDOW = 8;

  private final double[] durations;
  private final double decoding;
  private final BeatClock.Ports ports;
  private final IdentityHashMap<BeatList, Profile> known = new IdentityHashMap<>();

  private BeatProfile(double[] durations, double decoding, BeatClock.Ports ports) {
    this.ports = ports;
    this.durations = durations;
    this.decoding = decoding;
  }

  /** For beats with those durations, by their shape. The path has the waits for those ports. */
  public static Profile of(
      PackedBeats packed, double[] durations, double decoding, BeatClock.Ports ports) {
    return new BeatProfile(durations, decoding, ports).of(packed.root());
  }

  private Profile of(BeatList body) {
    Profile profile = known.get(body);
    if (profile == null) {
      profile = cut(body);
      known.put(body, profile);
    }
    return profile;
  }

  private Profile cut(BeatList body) {
    Profile.Builder windows = new Profile.Builder(POOLS);
    Map<BeatList, Double> passes = new LinkedHashMap<>();
    int length = Math.max(LEAST_WINDOW, body.entries.size() / Profile.WINDOWS + 1);
    PortQueue queue = new PortQueue(ports);
    double now = 0;
    for (int first = 0; first < body.entries.size(); first += length) {
      double start = now;
      double[] work = new double[POOLS];
      for (BeatList.Entry entry :
          body.entries.subList(first, Math.min(body.entries.size(), first + length))) {
        if (entry instanceof BeatList.Beats beats) {
          now += beats.count() * durations[beats.shape()];
          for (int state = 0; state < POOLS; state++) {
            work[state] += (double) beats.count() * beats.demand(state);
          }
        } else if (entry instanceof BeatList.Region region) {
          if (region.arms().stream().anyMatch(BeatList::usesPorts)) {
            now += queue.drain(now);
            queue.resume(now);
          }
          now += region.decides() ? region.passes() * decoding : 0;
          passes.merge(
              Collections.max(region.arms(), Comparator.comparingDouble(arm -> of(arm).path())),
              region.passes(),
              Double::sum);
        } else {
          BeatList.Transfer transfer = (BeatList.Transfer) entry;
          now += queue.take(transfer.mode(), transfer.store(), now);
        }
      }
      now += first + length < body.entries.size() ? 0 : queue.drain(now);
      windows.add(now - start, work);
    }
    passes.forEach((arm, times) -> windows.add(of(arm), times));
    return windows.build();
  }
}

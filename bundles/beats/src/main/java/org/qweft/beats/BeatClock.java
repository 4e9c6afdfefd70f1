package org.qweft.beats;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Step;

/**
 * Times packed beats. A beat begins once the last has ended and its magic states are there.
 *
 * <p>A body is timed from empty factories and again from the stock that this leaves, which is no
 * more than any later pass finds.
 */
public final class BeatClock {
  /**
   * The factories of one kind of state.
   *
   * @param stock the states that are ready at the start
   */
  public record Source(double copies, double period, double stock) {
    /** Never makes a beat wait. */
    public static final Source ENDLESS = new Source(0, 0, 0);
  }

  /**
   * So many ports, with the time of a copy or a write-back and that of a move.
   *
   * @param making the first part of either, in which the store is not needed
   */
  public record Ports(int count, double plain, double moving, double making) {
    /** Never make a beat wait. */
    public static final Ports INSTANT = new Ports(1, 0, 0, 0);
  }

  /**
   * A stretch of time, the part of it that waits for states or ports, and the ports' share of that.
   */
  public record Span(double total, double stalls, double transfers) {
    static final Span NONE = new Span(0, 0, 0);

    Span plus(Span other, double times) {
      return new Span(
          total + times * other.total,
          stalls + times * other.stalls,
          transfers + times * other.transfers);
    }
  }

  /** Hears the entries of a body in order. */
  interface Listener {
    /** Returns whether to go on. */
    boolean beat(List<Step> steps, PatchHardware.Times times, double start);

    /** Comes before the beat in which its patches arrive or leave. */
    void transfer(Step.Transfer transfer, int port, double start, double end);

    /** The region's own step is the last of the steps. Returns whether to go on. */
    boolean region(List<Step> steps, BeatList.Region region, double start, double end);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Summary(Span first, Span later, double[] stock) {}

  private final PackedBeats packed;
  private final List<PatchHardware.Times> times;
  private final double[] durations;
  private final double decoding;
  private final List<Source> sources;
  private final Ports ports;

  private final IdentityHashMap<BeatList, Summary> summaries = new IdentityHashMap<>();
  private boolean stopped;

  /** There are times for each shape, and a source for each of {@link PackedBeats#STATES}. */
  public BeatClock(
      PackedBeats packed,
      List<PatchHardware.Times> times,
      double decoding,
      List<Source> sources,
      Ports ports) {
    this.packed = packed;
    this.ports = ports;
    this.times = times;
    durations = new double[times.size()];
    Arrays.setAll(durations, shape -> times.get(shape).total());
    this.decoding = decoding;
    this.sources = sources;
  }

  /** One run, until its last outcome is decoded. */
  public Span once() {
    Span run = play(packed.root(), stock(), 0, null);
    return new Span(
        run.total() + (packed.kinds().contains(InstructionKind.MEASURE) ? decoding : 0),
        run.stalls(),
        run.transfers());
  }

  /** One run among many, back to back. */
  public Span repeated() {
    return summary(packed.root()).later();
  }

  void trace(Listener listener) {
    play(packed.root(), stock(), 0, listener);
  }

  /** Plays a region's first pass or a later one for the listener, and returns how long it takes. */
  double pass(BeatList arm, boolean isFirst, double start, Listener listener) {
    return play(
            arm,
            isFirst ? new double[sources.size()] : summary(arm).stock().clone(),
            start,
            listener)
        .total();
  }

  /** The time of a pass of that arm, once its factories are in steady state. */
  double steady(BeatList arm) {
    return summary(arm).later().total();
  }

  /** How long each pass of the region first waits for an outcome. */
  double deciding(BeatList.Region region) {
    return region.decides() ? decoding : 0;
  }

  /**
   * The cost of one run by site. A beat, with its wait, goes to its first instruction's. The rest
   * of the time goes to no site.
   */
  public List<SiteCost> bySite() {
    Map<Integer, double[]> sums = bySite(packed.root(), stock(), new IdentityHashMap<>());
    double rest = once().total() - sums.values().stream().mapToDouble(sum -> sum[0]).sum();
    sums.computeIfAbsent(0, site -> new double[2])[0] += rest;
    return sums.entrySet().stream()
        .map(
            sum ->
                new SiteCost(
                    packed.sites().get(sum.getKey()),
                    Quantities.whole(sum.getValue()[1]),
                    Math.max(0, sum.getValue()[0])))
        .toList();
  }

  /**
   * For each site's number, its time and its GPPMs. A region's time is shared out as its first
   * pass's is.
   */
  private Map<Integer, double[]> bySite(
      BeatList body, double[] stock, IdentityHashMap<BeatList, Map<Integer, double[]>> known) {
    double[] ends = new double[body.entries.size() + 1];
    play(body, stock, 0, null, ends);
    Map<Integer, double[]> sums = new HashMap<>();
    for (int at = 0; at < body.entries.size(); at++) {
      BeatList.Entry entry = body.entries.get(at);
      double time = ends[at + 1] - ends[at];
      if (!(entry instanceof BeatList.Region region)) {
        double[] sum = sums.computeIfAbsent(body.sites[at], site -> new double[2]);
        sum[0] += time;
        if (entry instanceof BeatList.Transfer transfer) {
          sum[1] += transfer.mode() == Step.Transfer.Mode.MOVE ? 3 : 2;
        }
        continue;
      }
      BeatList arm = longest(region);
      if (!known.containsKey(arm)) {
        known.put(arm, bySite(arm, new double[stock.length], known));
      }
      double passes = time / Math.max(1, summary(arm).first().total());
      requireNonNull(known.get(arm))
          .forEach(
              (site, inner) -> {
                double[] sum = sums.computeIfAbsent(site, key -> new double[2]);
                sum[0] += passes * inner[0];
                sum[1] += region.passes() * inner[1];
              });
    }
    return sums;
  }

  private double[] stock() {
    return sources.stream().mapToDouble(Source::stock).toArray();
  }

  private Span play(BeatList body, double[] stock, double start, @Nullable Listener listener) {
    return play(body, stock, start, listener, null);
  }

  /** Each entry's end goes to {@code ends}, from its second place on. */
  private Span play(
      BeatList body,
      double[] stock,
      double start,
      @Nullable Listener listener,
      double @Nullable [] ends) {
    double total = 0;
    double stalls = 0;
    double waits = 0;
    PortQueue queue = new PortQueue(ports);
    Stocks stocks = new Stocks(sources, stock);
    for (int at = 0; at < body.entries.size() && !stopped; at++) {
      BeatList.Entry entry = body.entries.get(at);
      if (entry instanceof BeatList.Beats beats) {
        double duration = durations[beats.shape()];
        double stall =
            listener == null
                ? stocks.take(beats, duration)
                : tell(listener, beats, body.steps.get(at), stocks, start + total);
        total += stall + beats.count() * duration;
        stalls += stall;
      } else if (entry instanceof BeatList.Transfer transfer) {
        double wait = queue.take(transfer.mode(), transfer.store(), total);
        stocks.pass(wait);
        if (listener != null) {
          listener.transfer(
              (Step.Transfer) body.steps.get(at).get(0),
              queue.port,
              start + queue.start,
              start + queue.end);
        }
        total += wait;
        stalls += wait;
        waits += wait;
      } else {
        BeatList.Region region = (BeatList.Region) entry;
        boolean usesPorts = region.arms().stream().anyMatch(BeatList::usesPorts);
        double wait = usesPorts ? queue.drain(total) : 0;
        stocks.pass(wait);
        stocks.save(stock);
        Span span = region(region, stock);
        if (listener != null) {
          double begun = start + total + wait;
          stopped = !listener.region(body.steps.get(at), region, begun, begun + span.total());
        }
        stocks.load(stock);
        total += wait + span.total();
        stalls += wait + span.stalls();
        waits += wait + span.transfers();
        if (usesPorts) {
          queue.resume(total);
        }
      }
      if (ends != null) {
        ends[at + 1] = total;
      }
    }
    Cancellation.check();
    stocks.save(stock);
    double last = queue.drain(total);
    return new Span(total + last, stalls + last, waits + last);
  }

  /** Plays equal beats one by one for the listener, and returns how long they waited. */
  private double tell(
      Listener listener, BeatList.Beats beats, List<Step> steps, Stocks stocks, double start) {
    BeatList.Beats one = new BeatList.Beats(beats.shape(), 1, beats.t(), beats.ccz());
    double duration = durations[beats.shape()];
    double stalls = 0;
    for (int beat = 0; beat < beats.count() && !stopped; beat++) {
      stalls += stocks.take(one, duration);
      stopped =
          !listener.beat(
              beat == 0 ? steps : List.of(),
              times.get(beats.shape()),
              start + stalls + beat * duration);
    }
    return stalls;
  }

  private Span region(BeatList.Region region, double[] stock) {
    if (region.passes() == 0) {
      return Span.NONE;
    }
    BeatList arm = longest(region);
    Summary summary = summary(arm);

    for (int i = 0; i < stock.length; i++) {
      // A stock that the region does not touch is still there after it.
      int state = i;
      stock[i] =
          region.arms().stream().anyMatch(own -> own.states[state] > 0)
              ? summary.stock()[i]
              : Math.max(stock[i], summary.stock()[i]);
    }
    return new Span(region.passes() * deciding(region), 0, 0)
        .plus(summary.first(), 1)
        .plus(summary.later(), region.passes() - 1);
  }

  BeatList longest(BeatList.Region region) {
    return Collections.max(
        region.arms(), Comparator.comparingDouble(arm -> summary(arm).first().total()));
  }

  private Summary summary(BeatList body) {
    Summary summary = summaries.get(body);
    if (summary == null) {
      double[] stock = new double[sources.size()];
      Span first = play(body, stock, 0, null);
      summary =
          new Summary(
              first, first.stalls() == 0 ? first : play(body, stock.clone(), 0, null), stock);
      summaries.put(body, summary);
    }
    return summary;
  }
}

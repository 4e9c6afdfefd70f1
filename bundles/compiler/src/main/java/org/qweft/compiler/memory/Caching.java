package org.qweft.compiler.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.internal.calls.Usage;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.layout.Exchanges;

/**
 * Rewrites a program for a few buffers of patches, each of which holds one column of a store at a
 * time. Qubits fill the columns in the order of their first use. The column that is needed last is
 * evicted, and one that is only read is copied and never written back.
 *
 * <p>A loop or a call whose qubits fit the buffers stays as it is. Any other loop still stays
 * rolled: each pass ends with the buffers as it began.
 */
public final class Caching {
  /**
   * What a buffer holds. Columns are dealt out to the stores in turn, so that neighbours can be
   * fetched at once.
   */
  public record Content(int column, boolean moved) {
    static final Content EMPTY = new Content(-1, false);

    public boolean isEmpty() {
      return column < 0;
    }
  }

  /**
   * A buffer gives up one content and takes another. Unless it {@code fetches} that, it starts in
   * 0.
   */
  public record Exchange(Content old, Content next, boolean fetches) {}

  private record CallKey(
      Subroutine subroutine,
      List<Integer> qubits,
      List<Content> buffers,
      BitSet vacant,
      boolean writes) {}

  private record Rewritten(Subroutine subroutine, List<Content> buffers, double transfers) {}

  /**
   * A wide subroutine is rewritten for so many of the contents that its callers leave in the
   * buffers. Further callers fill the buffers as the last of those did.
   */
  private static final int VARIANTS = 2;

  private final Usage usage = new Usage();
  private final RunLengths lengths = new RunLengths();
  private final int side;
  private final int[] places;

  private final Content[] buffers;
  private final int stores;
  private final List<List<Integer>> patchesOf;

  /** The columns that are still in +, and whose qubits have never had a patch. */
  private final BitSet vacant = new BitSet();

  private final Map<Exchange, Subroutine> calls = new HashMap<>();
  private final IdentityHashMap<Subroutine, Exchange> exchanges = new IdentityHashMap<>();
  private final Map<CallKey, Rewritten> rewritten = new HashMap<>();

  /** For each long subroutine that is wider than the cache, the qubits that it is rewritten for. */
  private final Map<Subroutine, List<Integer>> homes = new HashMap<>();

  /** For each of those, the contents of the buffers that it is rewritten for. */
  private final Map<Subroutine, List<List<Content>>> entries = new HashMap<>();

  private final Program hot;

  /** Whether the statement in hand is wanted, or only what it does to the buffers. */
  private boolean writes;

  private final List<Integer> allPatches;
  private double transfers;
  private long written;

  /** Only the top-level statements at the kept places are written. */
  public Caching(Program program, IntPredicate kept, PatchCompiler.Cache cache) {
    this(program, kept, cache, true);
  }

  private Caching(Program program, IntPredicate kept, PatchCompiler.Cache cache, boolean wanted) {
    side = cache.grid().rows();
    Set<Integer> order = new LinkedHashSet<>(usage.of(program.body()).keySet());
    program
        .registers()
        .forEach(
            register ->
                IntStream.range(register.first(), register.first() + register.size())
                    .forEach(order::add));
    places = new int[program.qubits()];
    Arrays.fill(places, -1);
    int next = 0;
    for (int qubit : order) {
      places[qubit] = next++;
    }
    int columns = Math.max(1, (next + side - 1) / side);
    stores = (columns - 1) / cache.grid().columns() + 1;
    vacant.set(0, columns, cache.bySurgery());
    buffers = new Content[Math.min(cache.columns(), columns)];
    Arrays.fill(buffers, Content.EMPTY);
    patchesOf =
        IntStream.range(0, buffers.length)
            .mapToObj(
                buffer ->
                    List.copyOf(
                        IntStream.range(buffer * side, (buffer + 1) * side).boxed().toList()))
            .toList();
    int patches = buffers.length * side;
    boolean hasInputs =
        program.registers().stream().anyMatch(own -> own.use() == Register.Use.INPUT);
    allPatches = List.copyOf(IntStream.range(0, patches).boxed().toList());
    hot =
        new Program(
            patches,
            List.of(
                new Register(
                    "cache", 0, patches, hasInputs ? Register.Use.INPUT : Register.Use.PLAIN)),
            program.slots(),
            program.outputs(),
            rewriteTop(program.body(), kept, wanted),
            program.notes(),
            Optional.empty());
  }

  /** The program on the buffers' qubits, in which some calls stand for exchanges. */
  public Program program() {
    return hot;
  }

  /** What the call of that subroutine stands for, if it is an exchange. */
  public Optional<Exchange> exchange(Subroutine subroutine) {
    return Optional.ofNullable(exchanges.get(subroutine));
  }

  /** The qubit's place in the stores, counted column by column, or -1 if nothing uses it. */
  public int place(int qubit) {
    return places[qubit];
  }

  public int stores() {
    return stores;
  }

  /** What that cache would make of the kept statements, found without writing them. */
  public static PatchCompiler.Traffic traffic(
      Program program, IntPredicate kept, PatchCompiler.Cache cache) {
    Caching caching = new Caching(program, kept, cache, false);
    RunLengths works = RunLengths.ofWork();
    return new PatchCompiler.Traffic(
        caching.transfers,
        IntStream.range(0, program.body().size())
            .filter(kept)
            .mapToDouble(i -> works.of(program.body().get(i)))
            .sum(),
        caching.written);
  }

  private List<Statement> rewriteTop(List<Statement> body, IntPredicate kept, boolean wanted) {
    Needs needs = new Needs(body, usage, qubit -> places[qubit] / side, false);
    List<Statement> out = new ArrayList<>();
    for (int i = 0; i < body.size(); i++) {
      boolean counts = kept.test(i);
      double transfersBefore = transfers;
      long writtenBefore = written;
      writes = wanted && counts;
      rewrite(body.get(i), i, needs, qubit -> qubit, writes ? out : new ArrayList<>());
      if (!counts) {
        transfers = transfersBefore;
        written = writtenBefore;
      }
    }
    return out;
  }

  private List<Statement> rewrite(List<Statement> body, IntUnaryOperator name, boolean repeats) {
    Needs needs = new Needs(body, usage, qubit -> places[name.applyAsInt(qubit)] / side, repeats);
    List<Statement> out = new ArrayList<>();
    for (int i = 0; i < body.size(); i++) {
      rewrite(body.get(i), i, needs, name, out);
    }
    return out;
  }

  private void rewrite(
      Statement statement, int number, Needs needs, IntUnaryOperator name, List<Statement> out) {
    Cancellation.check();
    int[] own = needs.reach(number);
    if (own.length > buffers.length) {
      BitSet unborn = new BitSet();
      Arrays.stream(own).filter(vacant::get).forEach(unborn::set);
      descend(statement, name, unborn, out);
      return;
    }
    for (int place = 0; place < own.length; place++) {
      int column = own[place];
      int buffer = holder(column);
      if (buffer < 0 || (needs.writes(number, place) && !buffers[buffer].moved())) {
        exchange(
            buffer < 0 ? victim(own, needs) : buffer,
            new Content(column, vacant.get(column) || needs.isWrittenFrom(number, column)),
            statement.site(),
            out);
      }
    }
    if (writes) {
      out.add(Statements.on(statement, qubit -> patch(name.applyAsInt(qubit))));
    }
  }

  /** A stored qubit may be named but not used, as by a barrier. Any patch stands in for it then. */
  private int patch(int qubit) {
    int place = Math.max(0, places[qubit]);
    return Math.max(0, holder(place / side)) * side + place % side;
  }

  private int holder(int column) {
    for (int buffer = 0; buffer < buffers.length; buffer++) {
      if (buffers[buffer].column() == column) {
        return buffer;
      }
    }
    return -1;
  }

  /**
   * An empty buffer, or else the one that is needed last. Of equals, a copy is the cheaper to give
   * up.
   */
  private int victim(int[] needed, Needs needs) {
    int best = -1;
    long latest = -1;
    for (int buffer = 0; buffer < buffers.length; buffer++) {
      Content held = buffers[buffer];
      if (held.isEmpty()) {
        return buffer;
      }
      long next = 2L * needs.nextUse(held.column()) + (held.moved() ? 0 : 1);
      if (next > latest && !contains(needed, held.column())) {
        best = buffer;
        latest = next;
      }
    }
    return best;
  }

  private static boolean contains(int[] columns, int wanted) {
    for (int column : columns) {
      if (column == wanted) {
        return true;
      }
    }
    return false;
  }

  /**
   * {@code unborn} are the vacant columns that it uses. A body that may run more than once, or
   * never, must find none.
   */
  private void descend(
      Statement statement, IntUnaryOperator name, BitSet unborn, List<Statement> out) {
    Site site = statement.site();
    if (statement instanceof Statement.Call call) {
      out.addAll(call.assignments());
      wideCall(call.subroutine(), Statements.mapped(call.qubits(), name), site, out);
    } else if (statement instanceof Statement.Branch branch) {
      unborn.stream()
          .forEach(
              column -> exchange(column % buffers.length, new Content(column, true), site, out));
      out.add(
          new Statement.Branch(
              branch.condition(),
              closed(branch.then(), name, false, site),
              closed(branch.otherwise(), name, false, site),
              site));
    } else if (statement instanceof Statement.Repeat loop) {
      warmUp(loop.body(), name, unborn, site, out);
      double before = transfers;
      out.add(new Statement.Repeat(loop.passes(), closed(loop.body(), name, true, site), site));
      transfers = before + loop.passes().doubleValue() * (transfers - before);
    } else if (statement instanceof Statement.While loop) {
      warmUp(loop.body(), name, unborn, site, out);
      out.add(new Statement.While(loop.condition(), closed(loop.body(), name, true, site), site));
    }
  }

  /**
   * A long subroutine is rewritten for the qubits of its first call. Other calls swap their
   * operands with those, through the cache, and swap them back afterwards.
   */
  private void wideCall(
      Subroutine subroutine, List<Integer> qubits, Site site, List<Statement> out) {
    if (subroutine.known().isPresent() || lengths.of(subroutine) <= RunLengths.SHORT) {
      call(subroutine, qubits, site, out);
      return;
    }
    List<Integer> home = homes.computeIfAbsent(subroutine, key -> qubits);
    Map<Integer, Integer> goals = new HashMap<>();
    usage
        .operands(subroutine)
        .forEach(operand -> goals.put(qubits.get(operand), home.get(operand)));
    List<Statement> swaps = new ArrayList<>();
    Exchanges.reaching(goals)
        .forEach(pair -> swaps.add(new Statement.Apply(Gate.SWAP, pair, site)));
    out.addAll(rewrite(swaps, qubit -> qubit, false));
    List<List<Content>> known = entries.computeIfAbsent(subroutine, key -> new ArrayList<>());
    if (!known.contains(List.of(buffers))) {
      if (known.size() < VARIANTS) {
        known.add(List.of(buffers));
      } else if (known.get(VARIANTS - 1).stream()
          .allMatch(own -> own.isEmpty() || !vacant.get(own.column()))) {
        // The test is for a loop's trial pass, which may have left a column that has no qubits yet.
        restore(known.get(VARIANTS - 1), site, out);
      }
    }
    call(subroutine, home, site, out);
    Collections.reverse(swaps);
    out.addAll(rewrite(swaps, qubit -> qubit, false));
  }

  /** A call on the same qubits that finds the same buffers is rewritten once. */
  private void call(Subroutine subroutine, List<Integer> qubits, Site site, List<Statement> out) {
    BitSet unborn = new BitSet();
    if (!vacant.isEmpty()) {
      usage.operands(subroutine).forEach(operand -> unborn.set(places[qubits.get(operand)] / side));
      unborn.and(vacant);
    }
    CallKey key = new CallKey(subroutine, qubits, List.of(buffers), unborn, writes);
    Rewritten known = rewritten.get(key);
    if (known == null) {
      double before = transfers;
      Subroutine body =
          new Subroutine(subroutine.name(), rewrite(subroutine.body(), qubits::get, false));
      known = new Rewritten(body, List.of(buffers), transfers - before);
      rewritten.put(key, known);
      transfers = before;
    }
    known.buffers().toArray(buffers);
    vacant.andNot(unborn);
    transfers += known.transfers();
    out.add(new Statement.Call(known.subroutine(), allPatches, site));
  }

  /** Fills the buffers as a pass of the loop leaves them. */
  private void warmUp(
      List<Statement> body, IntUnaryOperator name, BitSet unborn, Site site, List<Statement> out) {
    List<Content> now = List.of(buffers);
    double before = transfers;
    vacant.andNot(unborn);
    rewrite(body, name, true);
    vacant.or(unborn);
    List<Content> steady = List.of(buffers);
    now.toArray(buffers);
    transfers = before;
    // Those that do not stay go to their stores through one buffer, if possible one that changes
    // anyway.
    int spare =
        IntStream.range(0, buffers.length)
            .filter(buffer -> !buffers[buffer].equals(steady.get(buffer)))
            .findFirst()
            .orElse(0);
    unborn.stream()
        .mapToObj(column -> new Content(column, true))
        .filter(content -> !steady.contains(content))
        .forEach(content -> exchange(spare, content, site, out));
    restore(steady, site, out);
  }

  private List<Statement> closed(
      List<Statement> body, IntUnaryOperator name, boolean repeats, Site site) {
    List<Content> start = List.of(buffers);
    List<Statement> out = rewrite(body, name, repeats);
    restore(start, site, out);
    return out;
  }

  private void restore(List<Content> wanted, Site site, List<Statement> out) {
    // A column must have left one buffer before another takes it.
    IntStream.range(0, buffers.length)
        .filter(buffer -> !buffers[buffer].equals(wanted.get(buffer)))
        .forEach(buffer -> exchange(buffer, Content.EMPTY, site, out));
    IntStream.range(0, buffers.length)
        .forEach(buffer -> exchange(buffer, wanted.get(buffer), site, out));
  }

  /**
   * A subroutine to stand for an exchange. Its body is never compiled. It names a whole buffer, in
   * a while loop, which {@link UnrollPolicy} takes to be endless, so no call of it is put under a
   * guard.
   */
  private Subroutine dummy() {
    List<Statement> uses =
        IntStream.range(0, side)
            .<Statement>mapToObj(row -> new Statement.Reset(row, Site.NONE))
            .toList();
    return new Subroutine("", List.of(new Statement.While(Expr.ZERO, uses, Site.NONE)));
  }

  private void exchange(int buffer, Content next, Site site, List<Statement> out) {
    if (!buffers[buffer].equals(next)) {
      Exchange exchange =
          new Exchange(buffers[buffer], next, !next.isEmpty() && !vacant.get(next.column()));
      vacant.clear(Math.max(0, next.column()), next.column() + 1);
      if (writes) {
        Subroutine call = calls.computeIfAbsent(exchange, key -> dummy());
        exchanges.put(call, exchange);
        out.add(new Statement.Call(call, patchesOf.get(buffer), site));
      }
      int count = (buffers[buffer].moved() ? 1 : 0) + (exchange.fetches() ? 1 : 0);
      transfers += count;
      written += count;
      buffers[buffer] = next;
    }
  }
}

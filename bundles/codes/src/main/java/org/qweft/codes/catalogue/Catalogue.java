package org.qweft.codes.catalogue;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Memo;
import org.qweft.api.Source;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.codes.QuasiCyclic;

/** The shipped quasi-cyclic codes, and their stretched forms for any larger distance. */
@Component
public final class Catalogue implements CodeCatalogue {
  /**
   * A line of codes.tsv. Its figures are stored to save time, and a test computes each from the
   * matrix.
   */
  private record Entry(
      long n, int d, int side, int logicalWeight, double cellsPerFailure, String exponents) {}

  private record Stretch(Entry base, int copies) {
    long n() {
      long bits =
          Math.round((base.side() + Math.sqrt(2.0 * base.n() - base.side() * base.side())) / 2)
              * copies;
      return bits * bits + (bits - base.side()) * (bits - base.side());
    }
  }

  private static final int MAX_COPIES = 200;
  private static final Pattern PARAMETERS = Pattern.compile("(\\d{1,15}),(\\d{1,9}),(\\d{1,9})");

  private final List<Entry> entries = load();
  private final Patches patches = new Patches();
  private final Memo<List<Integer>, Optional<Code>> smallest = new Memo<>(4096);
  private final Memo<Stretch, Code> built = new Memo<>(4096);

  @Override
  public String name() {
    return "quasi-cyclic";
  }

  @Override
  public List<Code> catalogue() {
    return entries.stream().map(entry -> build(new Stretch(entry, 1))).toList();
  }

  @Override
  public SortedSet<Integer> sides() {
    return entries.stream().map(Entry::side).collect(Collectors.toCollection(TreeSet::new));
  }

  @Override
  public Code read(Source matrix, boolean store) {
    return store ? new MatrixReader(matrix).readStore() : new MatrixReader(matrix).read();
  }

  @Override
  public Code named(Source name, boolean store) {
    if (name.text().contains(":")) {
      return read(name, store);
    }
    return Optional.of(PARAMETERS.matcher(name.text().replaceAll("[\\[\\]\\s]", "")))
        .filter(Matcher::matches)
        .flatMap(
            numbers ->
                find(
                    Long.parseLong(numbers.group(1)),
                    Integer.parseInt(numbers.group(2)),
                    Integer.parseInt(numbers.group(3))))
        .orElseThrow(
            () ->
                new InputException(
                    name.name(), "there is no code " + name.text() + ": qweft codes lists them"));
  }

  @Override
  public Optional<Code> smallest(int side, int distance) {
    return smallest.get(List.of(side, distance), key -> search(side, distance));
  }

  private Optional<Code> search(int side, int distance) {
    return stretches(side * side, distance)
        .min(
            Comparator.comparingLong(Stretch::n)
                .thenComparingInt(stretch -> -stretch.base().d() * stretch.copies())
                .thenComparingInt(Stretch::copies))
        .map(this::build);
  }

  /** The code with exactly these parameters, in the catalogue or not. */
  Optional<Code> find(long n, int k, int d) {
    return stretches(k, d)
        .filter(stretch -> stretch.n() == n && stretch.base().d() * stretch.copies() == d)
        .min(Comparator.comparingInt(Stretch::copies))
        .map(this::build)
        .or(
            () ->
                sides().stream()
                    .filter(side -> side * side == k)
                    .flatMap(side -> patches(side, d).stream())
                    .filter(code -> code.n() == n && code.d() == d)
                    .findFirst());
  }

  @Override
  public Optional<Code> patches(int side, int distance) {
    return patches.smallest(side, distance);
  }

  private Stream<Stretch> stretches(int k, int distance) {
    return entries.stream()
        .filter(entry -> entry.side() * entry.side() == k)
        .map(entry -> new Stretch(entry, Math.max(0, distance - 1) / entry.d() + 1))
        .filter(stretch -> stretch.copies() <= MAX_COPIES);
  }

  /** Every codeword is the base's, repeated, so nothing needs to be enumerated again. */
  private Code build(Stretch stretch) {
    Entry base = stretch.base();
    int copies = stretch.copies();
    return built.get(
        stretch,
        key -> {
          QuasiCyclic matrix = QuasiCyclic.parse(base.side(), base.exponents()).stretch(copies);
          BlockShape.Factor size = matrix.expand().size();
          return Code.square(
              base.side(),
              matrix.toString(),
              base.side(),
              base.d() * copies,
              size,
              base.logicalWeight() * copies,
              base.cellsPerFailure());
        });
  }

  private static List<Entry> load() {
    try (InputStream in = requireNonNull(Catalogue.class.getResourceAsStream("codes.tsv"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split("\t", -1))
          .map(
              f ->
                  new Entry(
                      Long.parseLong(f[0]),
                      Integer.parseInt(f[2]),
                      Integer.parseInt(f[3]),
                      Integer.parseInt(f[4]),
                      Double.parseDouble(f[5]),
                      f[6]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

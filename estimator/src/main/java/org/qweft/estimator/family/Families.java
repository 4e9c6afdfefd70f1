package org.qweft.estimator.family;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.SurfaceErrors;

/** The code families of one request, with each code's costs on its hardware. */
public final class Families {
  /**
   * Below this distance a code stays on a ladder even above its threshold, for factories may still
   * use it.
   */
  private static final int ALWAYS_TRIED = 10;

  private final Goal goal;
  private final HardwareModel.Machine machine;
  private final ErrorModel.Rates rates;
  private final SurfaceErrors surface;
  private final Map<String, CodeModel> byName = new LinkedHashMap<>();
  private final Map<BlockCode, BlockCosts> costs = new ConcurrentHashMap<>();
  private final Map<String, Choice> choices = new ConcurrentHashMap<>();

  Families(
      Goal goal,
      Services services,
      HardwareModel.Machine machine,
      ErrorModel.Rates rates,
      SurfaceErrors surface) {
    this.goal = goal;
    this.machine = machine;
    this.rates = rates;
    this.surface = surface;
    Stream.of(Sector.HGP, Sector.PATCH_BLOCKS)
        .forEach(name -> byName.put(name, new ProductFamily(name, services, surface)));
    services.all(CodeModel.class).forEach(family -> byName.put(family.name(), family));
  }

  SurfaceErrors surface() {
    return surface;
  }

  /**
   * What the user's choice of a code leaves to the search: that one code, or else these families.
   */
  public record Choice(Optional<BlockCode> fixed, List<String> families) {}

  /** A hypergraph product's name stays its own, whatever else is installed. */
  public Choice choose(Property<String> property) {
    return choices.computeIfAbsent(property.key(), key -> read(property));
  }

  private Choice read(Property<String> property) {
    String text = goal.settings().get(property);
    if (text.equals("auto")) {
      return new Choice(Optional.empty(), List.of(Sector.HGP));
    } else if (text.equals("any")) {
      return new Choice(
          Optional.empty(),
          byName.keySet().stream().filter(name -> !name.equals(Sector.PATCH_BLOCKS)).toList());
    }
    BlockCode code =
        CodeModel.named(
            byName.values().stream().filter(family -> !(family instanceof ProductFamily)).toList(),
            text,
            () ->
                Optional.of(family(Sector.HGP))
                    .filter(any -> Character.isDigit(text.charAt(0)))
                    .flatMap(
                        family ->
                            family instanceof ProductFamily products
                                ? products.parse(text, property)
                                : family.parse(text))
                    .orElseThrow(
                        () ->
                            new InputException(
                                property.key(), "no installed family has a code " + text)));
    if (code instanceof StoreCode && !property.equals(Options.MEMORY_CODE)) {
      throw new InputException(
          property.key(),
          code.parameters()
              + " is a "
              + code.family()
              + " code, which can only store: set "
              + Options.MEMORY_CODE.key());
    }
    return new Choice(Optional.of(code), List.of(code.family()));
  }

  /**
   * The codes of a choice that have a port by surgery. The search takes only those whose error
   * rates are known.
   */
  public List<BlockCode> bySurgery(Choice choice) {
    return choice
        .fixed()
        .map(Stream::of)
        .orElseGet(
            () ->
                choice.families().stream()
                    .map(this::family)
                    .filter(family -> !(family instanceof ProductFamily))
                    .flatMap(
                        family ->
                            family.grids().stream()
                                .flatMap(grid -> family.smallest(grid, 1).stream()))
                    .filter(code -> knows(rates, code)))
        .filter(StoreCode.class::isInstance)
        .toList();
  }

  static boolean knows(ErrorModel.Rates rates, BlockCode code) {
    return !(code instanceof StoreCode store) || rates.store(store).isPresent();
  }

  /** The sides of the square grids that a choice allows, rising. */
  public List<Integer> sides(Choice choice) {
    return choice
        .fixed()
        .map(code -> Stream.of(code.grid()))
        .orElseGet(() -> choice.families().stream().flatMap(name -> family(name).grids().stream()))
        .filter(grid -> grid.rows() == grid.columns())
        .map(Grid::rows)
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * The smallest code of each distance, lazily, as long as the larger ones still fail less often.
   */
  public Iterable<BlockCosts> ladder(String family, Grid grid) {
    return () ->
        family(family)
            .ladder(grid)
            .takeWhile(code -> code.d() <= goal.maxDistance())
            .map(this::costs)
            .takeWhile(
                block -> block.code().d() < ALWAYS_TRIED || block.errorRate() < block.threshold())
            .iterator();
  }

  /** The first code on a ladder that passes the test. */
  public Optional<BlockCosts> first(String family, Grid grid, Predicate<BlockCosts> test) {
    return StreamSupport.stream(ladder(family, grid).spliterator(), false).filter(test).findFirst();
  }

  /** The same object for the same code, so costs can be compared by identity. */
  public BlockCosts costs(BlockCode code) {
    return costs.computeIfAbsent(
        code, key -> family(code.family()).costs(code, machine, rates, goal.settings()));
  }

  private CodeModel family(String name) {
    CodeModel family = byName.get(name);
    if (family == null) {
      throw new LimitException(0, "the code family " + name + " is not installed");
    }
    return family;
  }
}

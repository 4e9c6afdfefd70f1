package org.qweft.machine.context;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;
import org.qweft.api.stores.StoreCode;

/** The code families of one request, with each code's costs on its hardware. */
public final class Codes {
  /**
   * Below this distance a code stays on a ladder even above its threshold, for factories may still
   * use it.
   */
  private static final int ALWAYS_TRIED = 10;

  /** The ancillas or ports of a lean design are about as large as so many blocks. */
  private static final int HELPERS = 4;

  private final Goal goal;
  private final HardwareModel.Machine hardware;
  private final ErrorModel.Rates rates;
  private final Map<String, CodeModel> byName = new LinkedHashMap<>();
  private final Map<BlockCode, BlockCosts> costs = new ConcurrentHashMap<>();
  private final Map<String, Choice> choices = new ConcurrentHashMap<>();
  private final Map<List<Object>, Ladder> ladders = new ConcurrentHashMap<>();

  Codes(Goal goal, Services services, HardwareModel.Machine hardware, ErrorModel.Rates rates) {
    this.goal = goal;
    this.hardware = hardware;
    this.rates = rates;
    services.all(CodeModel.class).forEach(family -> byName.put(family.name(), family));
  }

  /**
   * What the user's choice of a code leaves to the search: that one code, or else these families.
   */
  public record Choice(Optional<BlockCode> fixed, List<String> families) {}

  /** The choice that the property's value stands for. */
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
    boolean stores = property.equals(Options.MEMORY_CODE);
    BlockCode code = CodeModel.parse(byName.values(), Source.of(property.key(), text), stores);
    if (code instanceof StoreCode && !stores) {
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
                    .flatMap(
                        family ->
                            family.grids().stream()
                                .flatMap(grid -> family.smallest(grid, 1).stream()))
                    .filter(code -> knows(rates, code)))
        .filter(StoreCode.class::isInstance)
        .toList();
  }

  /** Whether the error model can say how often the code fails. */
  public static boolean knows(ErrorModel.Rates rates, BlockCode code) {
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

  /** The smallest code of each distance, as long as the larger ones still fail less often. */
  public Ladder ladder(String family, Grid grid) {
    return ladders.computeIfAbsent(
        List.of(family, grid),
        key ->
            new Ladder(
                family(family)
                    .ladder(grid)
                    .takeWhile(code -> code.d() <= goal.maxDistance())
                    .map(this::costs)
                    .takeWhile(
                        block ->
                            block.code().d() < ALWAYS_TRIED
                                || block.errorRate() < block.threshold())
                    .iterator()));
  }

  /** The user's code alone if the choice has one, and else the family's ladder. */
  public Ladder ladder(Choice choice, String family, Grid grid) {
    return choice
        .fixed()
        .map(code -> new Ladder(List.of(costs(code)).iterator()))
        .orElseGet(() -> ladder(family, grid));
  }

  /**
   * About the physical qubits that so many logical ones take, in the smallest HGP code with that
   * grid side and distance. It only serves to compare grid sides.
   */
  public double roughQubits(int logical, int side, int distance) {
    return (Math.ceil((double) logical / side / side) + HELPERS)
        * family(Sector.HGP).smallest(Grid.square(side), distance).map(BlockCode::n).orElse(1L);
  }

  /** The same object for the same code, so costs can be compared by identity. */
  public BlockCosts costs(BlockCode code) {
    return costs.computeIfAbsent(
        code, key -> family(code.family()).costs(code, hardware, rates, goal.settings()));
  }

  /**
   * The codes next below and above this one on its ladder, and those of the nearest distance on the
   * neighbouring grids.
   */
  public List<BlockCode> neighbours(BlockCode code) {
    CodeModel family = family(code.family());
    int side = code.grid().rows();
    return Stream.of(
            family.ladder(code.grid()).takeWhile(own -> own.d() < code.d()).reduce((a, b) -> b),
            family.smallest(code.grid(), code.d() + 1),
            family.smallest(Grid.square(Math.max(1, side - 1)), code.d()),
            family.smallest(Grid.square(side + 1), code.d()))
        .flatMap(Optional::stream)
        .filter(other -> !other.equals(code))
        .toList();
  }

  private CodeModel family(String name) {
    CodeModel family = byName.get(name);
    if (family == null) {
      throw new LimitException(0, "the code family " + name + " is not installed");
    }
    return family;
  }
}

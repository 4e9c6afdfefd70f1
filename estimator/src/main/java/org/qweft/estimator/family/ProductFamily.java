package org.qweft.estimator.family;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.CodeFamily;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.SurfaceErrors;

/**
 * Prices hypergraph products, from the services that list them and size their gadgets. It serves as
 * two families: HGP codes, and blocks of unrotated patches.
 */
final class ProductFamily implements CodeModel {
  private final String name;
  private final List<CodeFamily> catalogues;
  private final GadgetModel gadgets;
  private final SurfaceErrors surface;

  ProductFamily(String name, Services services, SurfaceErrors surface) {
    this.name = name;
    this.surface = surface;
    catalogues = services.all(CodeFamily.class);
    gadgets = services.first(GadgetModel.class);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<BlockCode> parse(String definition) {
    return parse(definition, Options.CODE);
  }

  Optional<BlockCode> parse(String definition, Property<String> chosenBy) {
    return Optional.of(
        chosenBy.equals(Options.MEMORY_CODE)
            ? CodeFamily.namedStore(catalogues, definition, chosenBy.key())
            : CodeFamily.named(catalogues, definition, chosenBy.key()));
  }

  @Override
  public List<Grid> grids() {
    return catalogues.stream()
        .flatMap(family -> family.sides().stream())
        .distinct()
        .sorted()
        .map(Grid::square)
        .toList();
  }

  @Override
  public Optional<BlockCode> smallest(Grid grid, int distance) {
    return catalogues.stream()
        .filter(family -> grid.rows() == grid.columns())
        .<BlockCode>flatMap(
            family ->
                (name.equals(Sector.HGP)
                        ? family.smallest(grid.rows(), distance)
                        : family.patches(grid.rows(), distance))
                    .stream())
        .min(Comparator.comparingLong(BlockCode::n));
  }

  @Override
  public BlockCosts costs(
      BlockCode code, HardwareModel.Machine machine, ErrorModel.Rates rates, Settings settings) {
    return new ProductCosts(code.asCode(), machine, rates, surface, gadgets);
  }
}

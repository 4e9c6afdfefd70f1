package org.qweft.gadgets.model;

import java.util.List;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Grid;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.machine.context.SurfaceErrors;

/** Prices hypergraph products, from the codes of the catalogue and the sizes of their gadgets. */
abstract class ProductModel implements CodeModel {
  final CodeCatalogue catalogue;
  private final GadgetModel gadgets;

  ProductModel(CodeCatalogue catalogue, GadgetModel gadgets) {
    this.catalogue = catalogue;
    this.gadgets = gadgets;
  }

  @Override
  public List<Grid> grids() {
    return catalogue.sides().stream().map(Grid::square).toList();
  }

  @Override
  public Optional<BlockCode> smallest(Grid grid, int distance) {
    return grid.rows() == grid.columns()
        ? smallest(grid.rows(), distance).map(BlockCode.class::cast)
        : Optional.empty();
  }

  abstract Optional<Code> smallest(int side, int distance);

  @Override
  public BlockCosts costs(
      BlockCode code, HardwareModel.Machine machine, ErrorModel.Rates rates, Settings settings) {
    return new ProductCosts(
        (Code) code, machine, rates, SurfaceErrors.of(settings, rates), gadgets);
  }
}

package org.qweft.gadgets.model;

import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.GadgetModel;

/** The family of blocks whose cells are unrotated surface-code patches, which factories use. */
@Component(service = CodeModel.class)
public final class PatchBlocks extends ProductModel {
  @Activate
  public PatchBlocks(@Reference CodeCatalogue catalogue, @Reference GadgetModel gadgets) {
    super(catalogue, gadgets);
  }

  @Override
  public String name() {
    return Sector.PATCH_BLOCKS;
  }

  /** They are hypergraph products too, and {@link HgpCodes} reads their names. */
  @Override
  public Optional<BlockCode> parse(String definition) {
    return Optional.empty();
  }

  @Override
  Optional<Code> smallest(int side, int distance) {
    return catalogue.patches(side, distance);
  }
}

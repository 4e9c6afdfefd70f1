package org.qweft.gadgets.model;

import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.GadgetModel;

/** The family of hypergraph-product codes. */
@Component(service = CodeModel.class)
public final class HgpCodes extends ProductModel {
  @Activate
  public HgpCodes(@Reference CodeCatalogue catalogue, @Reference GadgetModel gadgets) {
    super(catalogue, gadgets);
  }

  @Override
  public String name() {
    return Sector.HGP;
  }

  /** Parameters that the catalogue lacks may be those of another family's code. */
  @Override
  public Optional<BlockCode> parse(String definition) {
    try {
      return parse(Source.of(name(), definition), false);
    } catch (InputException e) {
      if (definition.contains(":")) {
        throw e;
      }
      return Optional.empty();
    }
  }

  @Override
  public Optional<BlockCode> parse(Source definition, boolean store) {
    return Optional.of(definition)
        .filter(any -> definition.text().matches("(?s)[\\[\\s]*\\d.*"))
        .map(name -> catalogue.named(name, store));
  }

  @Override
  Optional<Code> smallest(int side, int distance) {
    return catalogue.smallest(side, distance);
  }
}

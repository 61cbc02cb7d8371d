package shop.catalog;

import java.util.ArrayList;
import java.util.List;

/** A shelf of the catalog, which can be part of a larger one. */
public class Category {
  private final String title;
  private final Category parent;
  private final List<Product> products = new ArrayList<>();

  public Category(String title, Category parent) {
    this.title = title;
    this.parent = parent;
  }

  public void offer(Product product) {
    products.add(product);
  }
}

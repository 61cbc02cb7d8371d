package shop.catalog;

/** Something that the shop sells. */
public class Product {
  private final String name;
  private final long cents;

  public Product(String name, long cents) {
    this.name = name;
    this.cents = cents;
  }

  public String name() {
    return name;
  }

  public long cents() {
    return cents;
  }
}

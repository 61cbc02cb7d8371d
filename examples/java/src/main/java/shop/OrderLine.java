package shop;

import shop.catalog.Product;

public class OrderLine {
  private final Product product;
  private final int quantity;

  OrderLine(Product product, int quantity) {
    this.product = product;
    this.quantity = quantity;
  }

  public long subtotal() {
    return product.cents() * quantity;
  }
}

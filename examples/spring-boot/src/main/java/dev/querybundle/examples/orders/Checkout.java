package dev.querybundle.examples.orders;

import java.math.BigDecimal;
import java.util.List;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

@Service
class Checkout {
  private final Shop shop;

  Checkout(Shop shop) {
    this.shop = shop;
  }

  record Order(String customer, List<Item> items) {}

  record Item(ProductId product, int quantity) {}

  @Retryable(includes = ConcurrencyFailureException.class, delay = 20)
  @Transactional(isolation = Isolation.REPEATABLE_READ)
  public PurchaseId place(Order order) {
    PurchaseId id = shop.addPurchase(order.customer());
    for (Item item : order.items()) {
      BigDecimal price = shop.takeFromStock(item.product(), item.quantity());
      shop.addLine(id, item.product(), item.quantity(), price);
    }
    return id;
  }
}

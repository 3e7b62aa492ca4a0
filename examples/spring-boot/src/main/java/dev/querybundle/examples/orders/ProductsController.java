package dev.querybundle.examples.orders;

import dev.querybundle.spring.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Pageable;
import org.springframework.data.web.PagedModel;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/products")
class ProductsController {
  private final Shop shop;

  ProductsController(Shop shop) {
    this.shop = shop;
  }

  @PostMapping
  Product add(@RequestBody AddProduct.Params product) {
    return shop.addProduct(product.name(), product.category(), product.price(), product.stock());
  }

  @GetMapping
  PagedModel<Product> search(@RequestParam @Nullable Category category, Pageable pageable) {
    SearchProducts.Params search =
        new SearchProducts.Params(
            category, Paging.phrases(pageable.getSort(), SearchProducts.Sort.NAME));
    return new PagedModel<>(
        Paging.page(pageable, (offset, limit) -> shop.searchProducts(search, offset, limit)));
  }

  @PatchMapping
  Product patch(@RequestBody PatchProduct.Params changes) {
    return shop.patchProduct(changes);
  }
}

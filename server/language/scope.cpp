#include "server/language/scope.hpp"

namespace runnel::language {

using Form = engine::Expression::Form;

const engine::Expression* Scope::reference(Form form, std::size_t index) {
  engine::Expression& expression = code_.expressions.emplace_back();
  expression.form = form;
  expression.index = static_cast<std::uint32_t>(index);
  return &expression;
}

std::uint32_t Scope::bind(std::string_view name) {
  bind(name, {reference(Form::kLocal, slots_)});
  return slots_++;
}

void Scope::bind(std::string_view name, Binding binding) {
  bound_[name].push_back(binding);
  order_.push_back(name);
}

void Scope::forget(std::size_t mark) {
  for (; order_.size() > mark; order_.pop_back()) {
    const auto entry = bound_.find(order_.back());
    entry->second.pop_back();
    if (entry->second.empty()) bound_.erase(entry);
  }
}

Scope::Binding Scope::find(std::string_view name) {
  if (const auto own = bound_.find(name); own != bound_.end()) return own->second.back();
  if (const auto earlier = captured_.find(name); earlier != captured_.end()) return earlier->second;
  Binding binding = enclosing_ != nullptr ? enclosing_->find(name) : Binding{};
  if (binding.expression == nullptr) return binding;
  captures_.push_back(binding.expression);
  binding.expression = reference(Form::kCaptured, captures_.size() - 1);
  return captured_[name] = binding;
}

bool Scope::knows(std::string_view name) const {
  return bound_.contains(name) || (enclosing_ != nullptr && enclosing_->knows(name));
}

void Scope::list_names(std::vector<std::string_view>& names) const {
  names.insert(names.end(), order_.begin(), order_.end());
  if (enclosing_ != nullptr) enclosing_->list_names(names);
}

}  // namespace runnel::language

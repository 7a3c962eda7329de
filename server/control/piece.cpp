#include "server/control/piece.hpp"

#include <optional>

#include "server/control/journal/sources.hpp"
#include "server/dsp/denormals.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::control {

void Piece::compile(Workshop& workshop, language::TreePointer tree, const Library& library,
                    std::uint64_t seed) {
  const std::filesystem::path folder = std::filesystem::path(tree->source).parent_path();
  if (sources) {
    sources->tree = tree;
    sources->library = library;
  }
  program_ = workshop.compile(std::move(tree), library, sources.get());
  auto host = std::make_unique<PieceHost>(workshop, library.uploads, cancelled_, folder);
  host_ = host.get();
  host_->use_sources(sources.get());
  performance = std::make_unique<engine::Performance>(workshop.pool(), workshop.controls(), program_.code,
                                                      std::move(host), workshop.settings(seed));
  if (sources) performance->use_tape(&sources->tape);
}

void Piece::prepare(const char* through) {
  const dsp::FlushDenormals flush;
  if (!performance->prepare(through)) throw_fault();
  if (sources) sources->tape.go_live();
}

std::string Piece::evaluate(std::size_t take) {
  std::string json;
  if (!performance->evaluate(take, json)) throw_fault();
  return json;
}

Error Piece::explain(const engine::Notice& notice) const {
  return Error(fit_to_show(notice.text()), program_.place(notice.site));
}

void Piece::throw_fault() {
  std::optional<engine::Notice> voice_fault;
  for (engine::Notice notice; performance->take_notice(notice);) {
    if (notice.kind == engine::Notice::Kind::kSlotFault) throw explain(notice);
    if (notice.kind == engine::Notice::Kind::kVoiceFault && !voice_fault) voice_fault = notice;
  }
  throw voice_fault ? explain(*voice_fault) : Error("the piece was interrupted");
}

}  // namespace runnel::control

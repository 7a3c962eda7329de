#include "server/audio/offline.hpp"

#include <algorithm>
#include <array>

#include "server/audio/file_input.hpp"
#include "server/dsp/denormals.hpp"

namespace runnel::audio {

std::int64_t render_offline(engine::Performance& performance, const OfflineSettings& settings,
                            RenderFile& file, const std::function<void(std::int64_t)>& after_block) {
  static constexpr std::array<float, engine::kMaxBlock> kSilence{};
  const dsp::FlushDenormals flush;
  const int block = std::min(settings.block, engine::kMaxBlock);
  const int input_channels = settings.input ? settings.input->channels() : 0;
  FileInput input(settings.input, input_channels, block, FileInput::Mode::kOffline);

  engine::Moment moment{.tempo = settings.tempo, .input_channels = input_channels};
  bool ended = false;
  while (moment.frame < settings.frames && (!ended || settings.pad)) {
    const int frames = static_cast<int>(std::min<std::int64_t>(block, settings.frames - moment.frame));
    moment.input = input.next(frames).data();
    const engine::Rendered rendered =
        ended ? engine::Rendered{kSilence.data(), 0, 1, frames} : performance.render(moment, frames);
    ended = ended || rendered.frames < frames;
    file.append(rendered);
    moment.frame += rendered.frames;
    after_block(moment.frame);
  }
  return moment.frame;
}

}  // namespace runnel::audio

#include "server/world/kinds.hpp"
#include "server/world/library.hpp"

#ifdef RUNNEL_LILV_SONAME
#include <lilv/lilv.h>
#include <lv2/atom/util.h>
#include <lv2/midi/midi.h>
#include <lv2/resize-port/resize-port.h>
#include <malloc.h>
#include <strings.h>

#include <algorithm>
#include <cmath>

#include "server/world/lv2_features.hpp"
#include "server/world/midi_file.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::world {
namespace {

using engine::MidiBytes;

/// The installed plug-ins. lilv is for one thread at a time, so all but running a plug-in needs `mutex`.
struct Lilv : Library {
  Lilv() : Library(RUNNEL_LILV_SONAME, "liblilv-0-0") { lilv_world_load_all(world); }

  RUNNEL_IMPORT(lilv_world_new);
  RUNNEL_IMPORT(lilv_world_load_all);
  RUNNEL_IMPORT(lilv_world_get_all_plugins);
  RUNNEL_IMPORT(lilv_plugins_begin);
  RUNNEL_IMPORT(lilv_plugins_next);
  RUNNEL_IMPORT(lilv_plugins_is_end);
  RUNNEL_IMPORT(lilv_plugins_get);
  RUNNEL_IMPORT(lilv_plugins_get_by_uri);
  RUNNEL_IMPORT(lilv_new_uri);
  RUNNEL_IMPORT(lilv_node_free);
  RUNNEL_IMPORT(lilv_node_as_string);
  RUNNEL_IMPORT(lilv_node_as_int);
  RUNNEL_IMPORT(lilv_nodes_begin);
  RUNNEL_IMPORT(lilv_nodes_next);
  RUNNEL_IMPORT(lilv_nodes_is_end);
  RUNNEL_IMPORT(lilv_nodes_get);
  RUNNEL_IMPORT(lilv_nodes_free);
  RUNNEL_IMPORT(lilv_plugin_get_name);
  RUNNEL_IMPORT(lilv_plugin_get_required_features);
  RUNNEL_IMPORT(lilv_plugin_get_num_ports);
  RUNNEL_IMPORT(lilv_plugin_get_port_by_index);
  RUNNEL_IMPORT(lilv_plugin_get_port_ranges_float);
  RUNNEL_IMPORT(lilv_plugin_instantiate);
  RUNNEL_IMPORT(lilv_port_is_a);
  RUNNEL_IMPORT(lilv_port_has_property);
  RUNNEL_IMPORT(lilv_port_supports_event);
  RUNNEL_IMPORT(lilv_port_get);
  RUNNEL_IMPORT(lilv_port_get_symbol);
  RUNNEL_IMPORT(lilv_instance_free);

  using Node = std::unique_ptr<LilvNode, void (*)(LilvNode*)>;
  Node own(LilvNode* node) const { return {node, lilv_node_free}; }
  Node uri(const char* text) const { return own(lilv_new_uri(world, text)); }

  const LilvPlugin* find_plugin(const std::string& wanted) const {
    const LilvPlugins* all = lilv_world_get_all_plugins(world);
    const Node as_uri = wanted.find(':') == std::string::npos ? own(nullptr) : uri(wanted.c_str());
    if (const LilvPlugin* plugin = as_uri ? lilv_plugins_get_by_uri(all, as_uri.get()) : nullptr)
      return plugin;
    std::vector<std::string> names;
    for (LilvIter* i = lilv_plugins_begin(all); !lilv_plugins_is_end(all, i); i = lilv_plugins_next(all, i)) {
      const Node name = own(lilv_plugin_get_name(lilv_plugins_get(all, i)));
      names.emplace_back(name ? lilv_node_as_string(name.get()) : "");
      if (strcasecmp(names.back().c_str(), wanted.c_str()) == 0) return lilv_plugins_get(all, i);
    }
    const std::string hint = did_you_mean(wanted, {names.begin(), names.end()});
    throw Error("no such plug-in is installed" + (hint.empty() ? "; `lv2ls -n` lists those that are" : hint));
  }

  void check_features(const LilvPlugin* plugin, const Lv2Features& features) const {
    const std::unique_ptr<LilvNodes, void (*)(LilvNodes*)> all(lilv_plugin_get_required_features(plugin),
                                                               lilv_nodes_free);
    for (LilvIter* i = lilv_nodes_begin(all.get()); !lilv_nodes_is_end(all.get(), i);
         i = lilv_nodes_next(all.get(), i)) {
      const std::string feature = lilv_node_as_string(lilv_nodes_get(all.get(), i));
      if (!features.offers(feature))
        throw Error("the plug-in needs " + feature + ", which Runnel does not offer");
    }
  }

  LilvWorld* world = lilv_world_new();
  std::mutex mutex;
};

Lilv& lilv() {
  static Lilv loaded;
  return loaded;
}

/// While it lives, malloc and calloc write to all that they hand out. A plug-in's delay lines would otherwise
/// be first touched, page by page, on the audio thread. It needs lilv's mutex.
struct TouchedAllocations {
  TouchedAllocations() { mallopt(M_PERTURB, 0xFF); }  // the filling is its complement: zeros
  TouchedAllocations(const TouchedAllocations&) = delete;
  ~TouchedAllocations() { mallopt(M_PERTURB, 0); }
};

class Plugin final : public engine::Processor {
 public:
  Plugin(const std::string& name, int rate, bool as_instrument) : features_(rate) {
    const std::lock_guard lock(lilv().mutex);
    const LilvPlugin* plugin = lilv().find_plugin(name);
    lilv().check_features(plugin, features_);
    read_ports(plugin, rate);
    if (outputs_.empty() || outputs_.size() > kMostOutputs)
      throw Error("the plug-in has no audio output, or too many");
    if (as_instrument && events_ == nullptr) throw Error("the plug-in takes no MIDI; use it with `lv2`");
    if (!as_instrument && inputs_.empty())
      throw Error("the plug-in takes no sound; use it with `lv2-instrument`");
    const TouchedAllocations touched;
    instance_ = lilv().lilv_plugin_instantiate(plugin, rate, features_.list());
    if (instance_ == nullptr) throw Error("the plug-in would not start");
    for (Port& port : ports_)
      lilv_instance_connect_port(instance_, port.index, port.memory.empty() ? nullptr : port.memory.data());
    lilv_instance_activate(instance_);
  }

  Plugin(const Plugin&) = delete;
  ~Plugin() override {
    const std::lock_guard lock(lilv().mutex);
    lilv_instance_deactivate(instance_);
    lilv().lilv_instance_free(instance_);
  }

  int inputs() const override { return static_cast<int>(inputs_.size()); }
  int outputs() const override { return static_cast<int>(outputs_.size()); }
  float* input(int channel) override { return inputs_[channel]->memory.data(); }
  const float* output(int channel) const override { return collected_[channel].data(); }
  std::string_view parameter_names() const override { return names_; }

  bool set(std::string_view name, double value) override {
    const auto found = std::ranges::find(controls_, name, &Port::symbol);
    if (found == controls_.end()) return false;
    if (std::isfinite(value)) (*found)->set(static_cast<float>(value));
    return true;
  }

  void restart() override {
    constexpr std::uint8_t kAllNotesOff = 123;
    for (Port* port : controls_) port->set(port->usual);
    for (std::uint8_t status = 0xB0; status <= 0xBF && has_run_; ++status) send({status, kAllNotesOff, 0});
    filled_ = 0;
  }

  void send(const MidiBytes& message) override {
    struct {
      LV2_Atom_Event head;
      MidiBytes bytes;
    } const event{{{0}, {static_cast<std::uint32_t>(midi_message_size(message[0])), midi_event_}}, message};
    if (events_ != nullptr) lv2_atom_sequence_append_event(events_->sequence(), events_->room(), &event.head);
  }

  void advance(int frames) override {
    for (Port& port : ports_) {
      if (port.is_atom && !port.is_input) port.sequence()->atom = {port.room(), chunk_};
    }
    lilv_instance_run(instance_, frames);
    has_run_ = true;
    if (events_ != nullptr) lv2_atom_sequence_clear(events_->sequence());
    for (std::size_t c = 0; c < outputs_.size(); ++c)
      std::copy_n(outputs_[c]->memory.data(), frames, collected_[c].data() + filled_);
    filled_ += frames;
  }

  bool collect(int /*frames*/, bool /*may_wait*/) override {
    filled_ = 0;
    return true;
  }

 private:
  static constexpr std::size_t kMostOutputs = 64;

  struct Port {
    std::uint32_t index = 0;
    std::string symbol{};
    bool is_input = false;
    bool is_atom = false;
    float least = 0;
    float most = 0;
    float usual = 0;
    std::vector<float> memory{};  // none for an optional port of an unknown kind

    /// A bound that the plug-in does not give is NaN, which these pass over.
    void set(float value) { std::ranges::fill(memory, std::fmin(std::fmax(value, least), most)); }

    LV2_Atom_Sequence* sequence() { return reinterpret_cast<LV2_Atom_Sequence*>(memory.data()); }
    std::uint32_t room() const { return memory.size() * sizeof(float) - sizeof(LV2_Atom); }

    /// LV2 scales only the bounds, but many plug-ins give the default as a share of the rate too.
    void scale_by(float rate) {
      if (usual <= most) usual *= rate;
      least *= rate;
      most *= rate;
    }
  };

  void read_ports(const LilvPlugin* plugin, int rate) {
    const Lilv& l = lilv();
    ports_.resize(l.lilv_plugin_get_num_ports(plugin));
    std::vector<float> least(ports_.size());
    std::vector<float> most(ports_.size());
    std::vector<float> usual(ports_.size());
    l.lilv_plugin_get_port_ranges_float(plugin, least.data(), most.data(), usual.data());
    for (std::uint32_t i = 0; i < ports_.size(); ++i) {
      ports_[i] = {
          .index = i, .least = least[i], .most = most[i], .usual = std::isnan(usual[i]) ? 0 : usual[i]};
      read_port(plugin, ports_[i], rate);
    }
    collected_.resize(outputs_.size());
  }

  void read_port(const LilvPlugin* plugin, Port& port, int rate) {
    const Lilv& l = lilv();
    const LilvPort* described = l.lilv_plugin_get_port_by_index(plugin, port.index);
    const auto is_a = [&](const char* type) {
      return l.lilv_port_is_a(plugin, described, l.uri(type).get());
    };
    const auto has = [&](const char* property) {
      return l.lilv_port_has_property(plugin, described, l.uri(property).get());
    };
    port.symbol = l.lilv_node_as_string(l.lilv_port_get_symbol(plugin, described));
    port.is_input = is_a(LV2_CORE__InputPort);
    if (is_a(LV2_ATOM__AtomPort)) return read_atom_port(plugin, described, port);
    if (is_a(LV2_CORE__AudioPort)) {
      port.memory.resize(kMostFrames);
      (port.is_input ? inputs_ : outputs_).push_back(&port);
    } else if (is_a(LV2_CORE__ControlPort) || is_a(LV2_CORE__CVPort)) {
      port.memory.resize(is_a(LV2_CORE__CVPort) ? kMostFrames : 1);
      if (!port.is_input) return;
      if (has(LV2_CORE__sampleRate)) port.scale_by(static_cast<float>(rate));
      port.set(port.usual);
      controls_.push_back(&port);
      names_ += (names_.empty() ? "" : ", ") + port.symbol;
    } else if (!has(LV2_CORE__connectionOptional)) {
      throw Error("the plug-in's port \"" + port.symbol + "\" is of a kind that Runnel does not offer");
    }
  }

  void read_atom_port(const LilvPlugin* plugin, const LilvPort* described, Port& port) {
    const Lilv& l = lilv();
    const Lilv::Node wanted =
        l.own(l.lilv_port_get(plugin, described, l.uri(LV2_RESIZE_PORT__minimumSize).get()));
    const std::size_t bytes =
        std::max(Lv2Features::kSequenceBytes, wanted ? l.lilv_node_as_int(wanted.get()) : 0);
    port.is_atom = true;
    port.memory.resize((lv2_atom_pad_size(bytes) + sizeof(LV2_Atom)) / sizeof(float));
    if (!port.is_input) return;
    port.sequence()->atom = {sizeof(LV2_Atom_Sequence_Body), UriNumbers::number_of(LV2_ATOM__Sequence)};
    if (events_ == nullptr && l.lilv_port_supports_event(plugin, described, l.uri(LV2_MIDI__MidiEvent).get()))
      events_ = &port;
  }

  const Lv2Features features_;
  const LV2_URID midi_event_ = UriNumbers::number_of(LV2_MIDI__MidiEvent);
  const LV2_URID chunk_ = UriNumbers::number_of(LV2_ATOM__Chunk);

  LilvInstance* instance_ = nullptr;
  std::vector<Port> ports_;
  std::vector<Port*> inputs_;
  std::vector<Port*> outputs_;
  std::vector<Port*> controls_;
  Port* events_ = nullptr;
  std::string names_;
  std::vector<std::array<float, kMostFrames>> collected_;
  int filled_ = 0;
  bool has_run_ = false;
};

}  // namespace

void open_lv2(const Request& request) {
  Line& line = request.line;
  line.own_processor =
      std::make_unique<Plugin>(request.where(), request.world.format().rate, line.address.kind != "lv2");
  line.processor = line.own_processor.get();
}

}  // namespace runnel::world
#else
void runnel::world::open_lv2(const Request& /*request*/) { throw built_without("liblilv-dev"); }
#endif

// The certificate file. docs/certificates.md describes it.
#pragma once

#include "trusted/proof/certificate.hpp"
#include "witness/file.hpp"

namespace pibisim {

constexpr std::uint32_t certificateFormat = 1;

// One element of the file's list, as JSON text.
std::string savedCertificate(const Model& model, const Claim& claim, const proof::Certificate& certificate);
std::string fileOfCertificates(std::span<const std::string> entries);

// Whether the file is meant to hold certificates and not witnesses, even if it is malformed.
bool holdsCertificates(const SourceFile& file);

using CertificateVisitor = std::function<void(const Model&, const Claim&, const proof::Certificate&)>;

// Visits each certificate in turn. Throws InputError at the first that is malformed or names what the model
// does not have. All else is left to proof::checkProof.
void readCertificates(const SourceFile& file, const ModelSource& models, const CertificateVisitor& visit);

}  // namespace pibisim
